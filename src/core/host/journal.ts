import { namesIn, statOf } from "./paths.js";

function stateOf(path: string): string {
  const stats = statOf(path);
  return stats?.isFile()
    ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`
    : String(stats?.isDirectory());
}

/** Editors and docbuild itself come and go with files of their own. */
const visible = (names: string[]): string =>
  names.filter((name) => !/^\.docbuild|^\.#|^#.*#$|\.sw[a-p]$|~$/.test(name)).join("/");

/** What one build of a preview depended on, and the state that it was in. */
export class Journal {
  readonly #files = new Map<string, string>();
  readonly #folders = new Map<string, string>();
  readonly #startTime = Date.now();

  /** Call it before the file is read, and also if it is not there. */
  noteFile(path: string): void {
    if (!this.#files.has(path)) this.#files.set(path, stateOf(path));
  }

  /** For a file that another program has read. One that changed since this journal began may have been read too early. */
  noteRead(path: string): void {
    if (path.startsWith("/nix/store/") || this.#files.has(path)) return;
    const changed = statOf(path)?.ctimeMs ?? 0;
    this.#files.set(path, changed > this.#startTime && changed <= Date.now() + 1 ? "unsure" : stateOf(path));
  }

  noteListed(folder: string): void {
    this.noteFolder(folder, namesIn(folder));
  }

  adopt(other: Journal): void {
    for (const [path, state] of other.#files) this.#files.set(path, state);
    for (const [path, listing] of other.#folders) this.#folders.set(path, listing);
  }

  noteFolder(path: string, names: string[]): void {
    this.#folders.set(path, visible(names));
  }

  /** Those that are there, and so can be watched. */
  existingPaths(): string[] {
    const files = [...this.#files].filter(([, state]) => /^\d/.test(state)).map(([path]) => path);
    return [...files, ...this.#folders.keys()];
  }

  /** Whether a file that had content is now empty or absent. */
  hasLostFile(): boolean {
    for (const [path, state] of this.#files) if (/^\d+ [1-9]/.test(state) && !statOf(path)?.size) return true;
    return false;
  }

  isOutdated(): boolean {
    for (const [path, state] of this.#files) if (stateOf(path) !== state) return true;
    for (const [folder, listing] of this.#folders) if (visible(namesIn(folder)) !== listing) return true;
    return false;
  }
}
