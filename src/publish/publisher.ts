import { accessSync, constants, lstatSync, mkdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { MANIFEST } from "../common/names.js";
import { isHtmlName } from "../common/url.js";
import type { Project } from "../config/project.js";
import { errorCode, FatalError, systemReason } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import { isInside, namesIn, realPath, statOf, wayTo } from "../host/paths.js";
import type { OutputFile } from "../outputs/output.js";
import { INVENTORY } from "../resolve/redirects/inventory.js";
import { hashOfFile, hashWithoutCrlf, writeCopy, writePieces, writeWhole } from "./hashed-files.js";
import { hashOf, type Manifest, printManifest, readManifest } from "./manifest.js";
import { isGenerated, looksLikeOurPage } from "./signatures.js";
import { openStage, type Stage } from "./stage.js";

/** Runs something that writes, and says plainly why it could not. */
export function writing<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw asWriteFailure(path, error);
  }
}

export function asWriteFailure(path: string, error: unknown): unknown {
  if (error instanceof FatalError || !errorCode(error)) return error;
  const hint = /ENOSPC|EDQUOT|EFBIG/.test(errorCode(error) ?? "")
    ? "free some space, and run this again"
    : "choose a place that you can write to";
  return new FatalError("write-failed", `cannot write ${displayPath(path)}: ${systemReason(error)}`, undefined, hint);
}

interface Content {
  hash(): string;
  /** Returns the hash too. */
  write(file: string): string;
}

async function contentOf(given: OutputFile): Promise<Content> {
  const { copyOf } = given;
  if (copyOf) {
    try {
      accessSync(copyOf, constants.R_OK);
    } catch (error) {
      const message = `cannot read ${displayPath(copyOf)}: ${systemReason(error)}`;
      throw new FatalError("unreadable-file", message, { file: copyOf }, "make it readable");
    }
    return { hash: () => hashOfFile(copyOf), write: (file) => writeCopy(file, copyOf) };
  }
  const content = await given.render();
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  return { hash: () => hashOf(bytes), write: (file) => writeWhole(file, bytes) };
}

/** Stands for the hash of a link, a pipe or a device, none of which docbuild writes. */
const NO_PLAIN_FILE = "?";

export interface PublisherChoices {
  /** What messages call the output, if it is moved there afterwards. */
  home?: string;
  /** The folder that the user named with `--against`. If it is the output, the site there may be replaced. */
  succeeds?: string;
}

/**
 * Writes a site into a hidden folder, and puts it in place only once all of it is there. It never replaces or removes a
 * file that docbuild did not write.
 */
export class Publisher {
  readonly #manifest: Manifest = new Map();
  readonly #staged: { path: string; file: string }[] = [];
  /** The files of others that are about to be replaced. */
  readonly #takenOver: Manifest = new Map();
  /** The user's files that have the very content of ours. They serve, and stay the user's. */
  readonly #borrowed: string[] = [];
  /** The files that were copied, which are sources though the build never opened them. */
  readonly #copied: string[] = [];
  /** The names in the output folder, so that a first build need not look for each file. */
  readonly #existing: Set<string>;
  readonly #isOwnSite: boolean;

  private constructor(
    private readonly output: string,
    readonly stage: Stage,
    private readonly previous: Manifest,
    /** The outermost folder that this build made. */
    private readonly created: string | undefined,
    private readonly project: Project,
    private readonly home: string,
    private readonly isSucceeded: boolean,
  ) {
    this.#existing = new Set(namesIn(output).map((name) => name.toLowerCase()));
    const inventory = join(output, INVENTORY);
    this.#isOwnSite = previous.size > 0 || Boolean(statOf(inventory)?.isFile() && isGenerated(INVENTORY, inventory));
  }

  static async open(
    output: string,
    project: Project,
    { home = output, succeeds }: PublisherChoices = {},
  ): Promise<Publisher> {
    const created = writing(output, () => mkdirSync(output, { recursive: true }));
    const refusal = `another build is writing to ${displayPath(output)}`;
    const stage = await openStage(output, { prefix: ".docbuild-stage-", attempts: 5, refusal }).catch((error) =>
      Promise.reject(asWriteFailure(output, error)),
    );
    try {
      const isSucceeded = succeeds !== undefined && realPath(succeeds) === realPath(output);
      return new Publisher(output, stage, readManifest(output), created, project, home, isSucceeded);
    } catch (error) {
      stage.remove();
      throw error;
    }
  }

  async add(given: OutputFile): Promise<void> {
    const { path, copyOf } = given;
    if (copyOf) this.#copied.push(copyOf);
    const current = this.#hashAt(path);
    // One that is there already must be compared, and so is made whole.
    const pieces = current ? undefined : given.pieces?.();
    if (pieces) return this.#stage(path, (file) => writePieces(file, pieces));
    const content = await contentOf(given);
    if (!current) return this.#stage(path, content.write);
    if (current === content.hash()) {
      const hasLostManifest = this.#isOwnSite && this.previous.size === 0;
      if (hasLostManifest || this.#isOwn(path, current) || this.#mayTakeOver(given))
        this.#manifest.set(path, [current]);
      else this.#borrowed.push(path);
      return;
    }
    if (!this.#isOwn(path, current)) {
      if (!this.#mayTakeOver(given)) return this.#giveWay(given);
      this.#takenOver.set(path, [current]);
    }
    this.#stage(path, content.write);
  }

  /** `write` returns the hash of what it wrote. */
  #stage(path: string, write: (file: string) => string): void {
    if (path.includes("/") && !this.created && !this.#staysInside(path)) {
      const message = `${displayPath(dirname(join(this.output, path)))} is a link that leads out of the output folder`;
      throw new FatalError("unsafe-output", message, undefined, "remove the link");
    }
    const file = join(this.stage.folder, String(this.#staged.length));
    this.#manifest.set(path, [writing(join(this.home, path), () => write(file))]);
    this.#staged.push({ path, file });
  }

  /** The files that were added. */
  paths(): string[] {
    return [...this.#manifest.keys(), ...this.#borrowed];
  }

  /** Where one of them lies until the commit. */
  locate(path: string): string | undefined {
    if (!this.#manifest.has(path) && !this.#borrowed.includes(path)) return undefined;
    return this.#staged.find((staged) => staged.path === path)?.file ?? join(this.output, path);
  }

  /** The files that earlier builds wrote. */
  ownPaths(): string[] {
    return [...this.previous.keys()];
  }

  /** Makes some of those the user's own, so that they stay. */
  disown(isMeant: (path: string) => boolean): void {
    for (const path of this.ownPaths().filter(isMeant)) this.previous.delete(path);
  }

  /** Assets first, then pages, then the manifest. Stale files go last, so the site works at every moment. */
  commit(): void {
    const current = new Map(Array.from(this.#manifest.keys(), (path) => [path.toLowerCase(), path]));
    // On a file system that ignores case, a stale name may be a new file's.
    const hasTwin = (path: string): boolean => {
      const twin = current.get(path.toLowerCase());
      return twin !== undefined && statOf(join(this.output, twin))?.ino === statOf(join(this.output, path))?.ino;
    };
    const stale = [...this.previous.keys()].filter((path) => !this.#manifest.has(path) && !hasTwin(path));
    const sources = this.#sourcesInOutput();
    const clash = [...sources].find((path) => this.#manifest.has(path));
    if (clash !== undefined) {
      const message = `the site would overwrite ${displayPath(join(this.output, clash))}, which is one of its sources`;
      throw new FatalError("unsafe-output", message, undefined, "choose another output folder");
    }
    if (
      this.#staged.length === 0 &&
      stale.length === 0 &&
      this.previous.size === this.#manifest.size &&
      ![...this.previous.values()].some((hashes) => hashes.length > 1)
    )
      return;
    // If this is cut short, the next build must know both the old files and the new ones as its own.
    const both = new Map([...this.previous, ...this.#takenOver]);
    for (const [path, hashes] of this.#manifest) both.set(path, [...new Set([...(both.get(path) ?? []), ...hashes])]);
    this.#writeManifest(both);
    const folders = new Set([this.output]);
    for (const { path, file } of this.#staged.toSorted(
      (a, b) => Number(isHtmlName(a.path)) - Number(isHtmlName(b.path)),
    )) {
      const target = join(this.output, path);
      writing(target, () => {
        if (!folders.has(dirname(target))) mkdirSync(dirname(target), { recursive: true });
        folders.add(dirname(target));
        renameSync(file, target);
      });
    }
    for (const path of stale) if (!sources.has(path)) this.#removeIfOwn(path);
    this.#writeManifest(this.#manifest);
  }

  /** Removes the stage, and the output folder too if this build made it and put nothing into it. */
  close(): void {
    this.stage.remove();
    if (this.created) removeEmptyFolders(this.output, dirname(this.created));
  }

  #sourcesInOutput(): Set<string> {
    if (this.created) return new Set();
    // An earlier site is read before it is replaced, and that is no loss.
    const earlier = [this.project.settings.against ?? [], Object.keys(this.project.settings.external ?? {})].flat();
    const sources = [...this.project.files.opened, ...this.#copied].filter(
      (file) =>
        !earlier.some((path) => file === path || dirname(file) === path || (isHtmlName(file) && isInside(path, file))),
    );
    const output = realPath(this.output);
    return new Set(
      sources
        .map(realPath)
        .filter((file) => isInside(output, file))
        .map((file) => wayTo(output, file)),
    );
  }

  #hashAt(path: string): string | undefined {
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

  #staysInside(path: string): boolean {
    return isInside(realPath(this.output), realPath(dirname(join(this.output, path))));
  }

  /** Whether a file is as an earlier build left it. */
  #isListed(path: string, hash: string): boolean {
    const hashes = this.previous.get(path);
    if (hashes === undefined || hash === NO_PLAIN_FILE) return false;
    return hashes.includes(hash) || hashes.includes(hashWithoutCrlf(join(this.output, path)));
  }

  #isOwn(path: string, hash: string): boolean {
    if (hash === NO_PLAIN_FILE) return false;
    const file = join(this.output, path);
    if (this.#isListed(path, hash) || isGenerated(path, file)) return true;
    // People make pages of their own out of ours, above all 404.html.
    const mayBeOurPage = this.previous.size === 0 || (this.previous.has(path) && path !== "404.html");
    return mayBeOurPage && isHtmlName(path) && looksLikeOurPage(file);
  }

  /** Side files of the site that is succeeded stay, but for another tool's pages, which must now forward. */
  #mayTakeOver({ path, yields, overwrites }: OutputFile): boolean {
    const isOtherToolsPage = !this.#isOwnSite && isHtmlName(path) && path !== "404.html";
    return overwrites === true || (this.isSucceeded && (!yields || isOtherToolsPage));
  }

  #giveWay({ path, yields }: OutputFile): void {
    const file = join(this.output, path);
    if (!yields) {
      const message = `docbuild did not write ${displayPath(file)}, and the site needs its place`;
      const hint = `move it away, or choose another output folder; to replace the site that is there, build with --against ${displayPath(this.output)}`;
      throw new FatalError("unsafe-output", message, undefined, hint);
    }
    const message = `${path} is your own file, so docbuild's is not written, and old links may not be forwarded`;
    if (yields === "loudly")
      this.project.diagnostics.report("kept-own-file", message, { file }, "remove it to get docbuild's");
  }

  #removeIfOwn(path: string): void {
    const file = join(this.output, path);
    const hash = this.#staysInside(path) && this.#hashAt(path);
    if (!hash || !this.#isListed(path, hash)) return;
    writing(file, () => rmSync(file));
    removeEmptyFolders(dirname(file), this.output);
  }

  #writeManifest(manifest: Manifest): void {
    const file = join(this.stage.folder, MANIFEST);
    writing(join(this.output, MANIFEST), () => {
      writeFileSync(file, printManifest(manifest));
      renameSync(file, join(this.output, MANIFEST));
    });
  }
}

/** From `folder` up to, and without, `top`. */
export function removeEmptyFolders(folder: string, top: string): void {
  try {
    for (let path = folder; path !== top && isInside(top, path); path = dirname(path)) rmdirSync(path);
  } catch {
    // It holds something.
  }
}
