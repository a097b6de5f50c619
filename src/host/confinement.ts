import { isInside, realPath } from "./paths.js";

/** The folder that `--confine` keeps all reading in, through symbolic links too. */
export class Confinement {
  readonly folder: string;

  constructor(folder: string) {
    this.folder = realPath(folder);
  }

  allows(path: string): boolean {
    return isInside(this.folder, realPath(path));
  }
}
