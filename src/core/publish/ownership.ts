// Which files of an output folder docbuild wrote, and so may replace or remove.
import { lstatSync } from "node:fs";
import { join } from "node:path";
import { INVENTORY } from "../addresses/inventory.js";
import { isHtmlName } from "../common/url.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { errorCode, FatalError } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import { namesIn, realPath, statOf } from "../host/paths.js";
import type { OutputFile } from "../site/output.js";
import { hashOfFile, hashWithoutCrlf } from "./hashed-files.js";
import type { Manifest } from "./manifest.js";
import { readManifest } from "./manifest.js";
import { isGeneratedFile, looksLikeOurPage } from "./signatures.js";
import { asWriteFailure } from "./writing.js";

/** Stands for the hash of a link, a pipe or a device, none of which docbuild writes. */
const NO_PLAIN_FILE = "?";

export class Ownership {
  /** What earlier builds wrote. */
  readonly previous: Manifest;
  readonly isOwnSite: boolean;
  /** Whether the user named this very folder with `--against`, and so lets its site be replaced. */
  readonly #isSucceeded: boolean;
  /** The lower-cased names in the output folder, so that a first build need not look for each file. */
  readonly #existing: Set<string>;

  constructor(
    private readonly output: string,
    private readonly diagnostics: Diagnostics,
    against?: string,
  ) {
    this.previous = readManifest(output);
    this.#isSucceeded = against !== undefined && realPath(against) === realPath(output);
    this.#existing = new Set(namesIn(output).map((name) => name.toLowerCase()));
    const inventory = join(output, INVENTORY);
    this.isOwnSite =
      this.previous.size > 0 || Boolean(statOf(inventory)?.isFile() && isGeneratedFile(INVENTORY, inventory));
  }

  hashAt(path: string): string | undefined {
    if (!this.#existing.has((path.split("/")[0] as string).toLowerCase())) return undefined;
    try {
      const file = join(this.output, path);
      const stats = lstatSync(file);
      // Reading a folder fails, with the reason that the user needs.
      return stats.isFile() || stats.isDirectory() ? hashOfFile(file) : NO_PLAIN_FILE;
    } catch (error) {
      if (errorCode(error) === "ENOENT") return undefined;
      throw asWriteFailure(join(this.output, path), error);
    }
  }

  /** Whether a file is as an earlier build left it. */
  isListed(path: string, hash: string): boolean {
    const hashes = this.previous.get(path);
    if (hashes === undefined || hash === NO_PLAIN_FILE) return false;
    return hashes.includes(hash) || hashes.includes(hashWithoutCrlf(join(this.output, path)));
  }

  isOwn(path: string, hash: string): boolean {
    if (hash === NO_PLAIN_FILE) return false;
    const file = join(this.output, path);
    if (this.isListed(path, hash) || isGeneratedFile(path, file)) return true;
    // A page that looks like docbuild's may be a user's edited copy, especially 404.html.
    const mayBeOurPage = this.previous.size === 0 || (this.previous.has(path) && path !== "404.html");
    return mayBeOurPage && isHtmlName(path) && looksLikeOurPage(file);
  }

  /**
   * Whether a file may replace one that docbuild did not write. With `--against` this folder, it may, except for
   * yielding files. Another tool's pages are replaced even by those, since they must now forward.
   */
  mayTakeOver({ path, yields, overwrites }: OutputFile): boolean {
    const isOtherToolsPage = !this.isOwnSite && isHtmlName(path) && path !== "404.html";
    return overwrites === true || (this.#isSucceeded && (!yields || isOtherToolsPage));
  }

  giveWay({ path, yields }: OutputFile): void {
    const file = join(this.output, path);
    if (!yields) {
      const message = `docbuild did not write ${displayPath(file)}, and the site needs its place`;
      const hint = `move it away, or choose another output folder; to replace the site that is there, build with --against ${displayPath(this.output)}`;
      throw new FatalError("unsafe-output", message, undefined, hint);
    }
    const message = `${path} is your own file, so docbuild's is not written, and old links may not be forwarded`;
    if (yields === "loudly") this.diagnostics.report("kept-own-file", message, { file }, "remove it to get docbuild's");
  }
}
