import { accessSync, constants, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { MANIFEST } from "../common/names.js";
import { isHtmlName } from "../common/url.js";
import { FatalError, systemReason } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import { isInside, realPath, statOf, wayTo } from "../host/paths.js";
import type { Project } from "../settings/project.js";
import type { OutputFile } from "../site/output.js";
import { hashOf, hashOfFile, writeCopy, writePieces, writeWhole } from "./hashed-files.js";
import { type Manifest, printManifest } from "./manifest.js";
import { Ownership } from "./ownership.js";
import { openStage, type Stage } from "./stage.js";
import { asWriteFailure, removeEmptyFolders, writing } from "./writing.js";

interface Content {
  hash(): string;
  /** Returns the hash too. */
  write(file: string): string;
}

export async function contentOf(given: OutputFile): Promise<Content> {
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
  readonly #previous: Manifest;

  private constructor(
    private readonly output: string,
    readonly stage: Stage,
    private readonly ownership: Ownership,
    /** The outermost folder that this build made. */
    private readonly created: string | undefined,
    private readonly project: Project,
    private readonly home: string,
  ) {
    this.#previous = ownership.previous;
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
      return new Publisher(output, stage, new Ownership(output, project.diagnostics, succeeds), created, project, home);
    } catch (error) {
      stage.remove();
      throw error;
    }
  }

  async add(given: OutputFile): Promise<void> {
    const { path, copyOf } = given;
    if (copyOf) this.#copied.push(copyOf);
    const current = this.ownership.hashAt(path);
    // One that is there already must be compared, and so is made whole.
    const pieces = current ? undefined : given.pieces?.();
    if (pieces) return this.#stage(path, (file) => writePieces(file, pieces));
    const content = await contentOf(given);
    if (!current) return this.#stage(path, content.write);
    if (current === content.hash()) {
      const hasLostManifest = this.ownership.isOwnSite && this.#previous.size === 0;
      if (hasLostManifest || this.ownership.isOwn(path, current) || this.ownership.mayTakeOver(given))
        this.#manifest.set(path, [current]);
      else this.#borrowed.push(path);
      return;
    }
    if (!this.ownership.isOwn(path, current)) {
      if (!this.ownership.mayTakeOver(given)) return this.ownership.giveWay(given);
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
    return [...this.#previous.keys()];
  }

  /** Makes some of those the user's own, so that they stay. */
  disown(isMeant: (path: string) => boolean): void {
    for (const path of this.ownPaths().filter(isMeant)) this.#previous.delete(path);
  }

  /** Assets first, then pages, then the manifest. Stale files go last, so the site works at every moment. */
  commit(): void {
    const current = new Map(Array.from(this.#manifest.keys(), (path) => [path.toLowerCase(), path]));
    // On a file system that ignores case, a stale name may be a new file's.
    const hasTwin = (path: string): boolean => {
      const twin = current.get(path.toLowerCase());
      return twin !== undefined && statOf(join(this.output, twin))?.ino === statOf(join(this.output, path))?.ino;
    };
    const stale = [...this.#previous.keys()].filter((path) => !this.#manifest.has(path) && !hasTwin(path));
    const sources = this.#sourcesInOutput();
    const clash = [...sources].find((path) => this.#manifest.has(path));
    if (clash !== undefined) {
      const message = `the site would overwrite ${displayPath(join(this.output, clash))}, which is one of its sources`;
      throw new FatalError("unsafe-output", message, undefined, "choose another output folder");
    }
    if (
      this.#staged.length === 0 &&
      stale.length === 0 &&
      this.#previous.size === this.#manifest.size &&
      ![...this.#previous.values()].some((hashes) => hashes.length > 1)
    )
      return;
    // If this is cut short, the next build must know both the old files and the new ones as its own.
    const both = new Map([...this.#previous, ...this.#takenOver]);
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
    const isOfSite = (file: string): boolean => isHtmlName(file) || /\/assets\/data\/[^/]+\.js$/.test(file);
    const sources = [...this.project.files.opened, ...this.#copied].filter(
      (file) =>
        !earlier.some((path) => file === path || dirname(file) === path || (isOfSite(file) && isInside(path, file))),
    );
    const output = realPath(this.output);
    return new Set(
      sources
        .map(realPath)
        .filter((file) => isInside(output, file))
        .map((file) => wayTo(output, file)),
    );
  }

  #staysInside(path: string): boolean {
    return isInside(realPath(this.output), realPath(dirname(join(this.output, path))));
  }

  #removeIfOwn(path: string): void {
    const file = join(this.output, path);
    const hash = this.#staysInside(path) && statOf(file)?.isFile() && this.ownership.hashAt(path);
    if (!hash || !this.ownership.isListed(path, hash)) return;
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
