import { NIX_STORE } from "./confinement.js";
import { namesIn, statOf } from "./paths.js";

function stateOf(path: string): string {
  const stats = statOf(path);
  return stats?.isFile()
    ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`
    : String(stats?.isDirectory());
}

/** A folder's listing without the temporary files of editors and docbuild, which must not trigger a rebuild. */
const visible = (names: string[]): string =>
  names.filter((name) => !/^\.docbuild|^\.#|^#.*#$|\.sw[a-p]$|~$/.test(name)).join("/");

/** Records the files and folders that a preview build depended on, to tell when it is outdated. */
export class Journal {
  readonly #files = new Map<string, string>();
  readonly #folders = new Map<string, string>();
  readonly #startTime = Date.now();

  /** Records a file's state. Call this before reading the file, and also if it is missing. */
  noteFile(path: string): void {
    if (!this.#files.has(path)) this.#files.set(path, stateOf(path));
  }

  /** Records a file that another program has read. If it changed during this build, the build counts as outdated. */
  noteRead(path: string): void {
    if (path.startsWith(`${NIX_STORE}/`) || this.#files.has(path)) return;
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

  /** The recorded folders, and the recorded files that exist, for a watcher to watch. */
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
