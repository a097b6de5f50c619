import { isInside, realPath, statOf } from "./paths.js";

export const NIX_STORE = process.env.NIX_STORE_DIR || "/nix/store";

/** Restricts reading to one folder, after resolving symbolic links: that of `--confine`, or else the repository. */
export class Confinement {
  readonly folder: string;
  readonly #exceptions: string[];

  constructor(
    folder: string,
    /** Whether `--confine` was given. Then even missing paths outside are refused, so as not to reveal what exists. */
    readonly isStrict = true,
    /** Files and folders that may be read wherever they lie. */
    exceptions: readonly string[] = [],
  ) {
    this.folder = realPath(folder);
    this.#exceptions = exceptions.map(realPath);
  }

  allows(path: string): boolean {
    const real = realPath(path);
    if (isInside(this.folder, real) || this.#exceptions.some((exception) => isInside(exception, real))) return true;
    return !this.isStrict && !statOf(real);
  }
}
