import { basename, join } from "node:path";
import { safeStem } from "../book/pages.js";
import { isWebUrl, type Settings } from "../config/settings.js";
import { displayPath } from "../diagnostics/origin.js";
import { LIMITS } from "../limits.js";
import type { Inputs } from "../read/inputs.js";
import { isInside, realPath, statOf, wayTo } from "../read/paths.js";
import { encodeUrlPart } from "../tree/url.js";
import type { SiteFile } from "./look.js";

/** The files that settings name: the static folder, stylesheets, scripts, the logo and the favicon. */
export class UserFiles {
  readonly #files = new Map<string, { source: string; bytes: Buffer }>();

  constructor(
    private readonly settings: Settings,
    private readonly inputs: Inputs,
  ) {
    const { static: folder } = settings;
    if (!folder) return;
    if (statOf(folder)?.isDirectory()) this.#addFolder(folder, folder, []);
    else {
      inputs.dependOn(folder);
      inputs.diagnostics.report(
        "missing-file",
        `there is no folder ${displayPath(folder)}`,
        { file: folder },
        "create it, or correct --static",
      );
    }
  }

  /** The URL of a file's copy. One in the static folder keeps its place there, so that its own relative URLs hold. */
  urlOf(source: string | undefined): string | undefined {
    if (source === undefined || isWebUrl(source)) return source;
    const { static: folder } = this.settings;
    let path = folder && isInside(folder, source) ? wayTo(folder, source) : safeStem(basename(source));
    for (let count = 2; (this.#files.get(path)?.source ?? source) !== source; count++)
      path = `${count}-${safeStem(basename(source))}`;
    return this.#add(path, source) ? encodeUrlPart(path) : undefined;
  }

  files(): SiteFile[] {
    return [...this.#files].map(([path, { bytes }]) => ({ path, render: () => bytes }));
  }

  #add(path: string, source: string): boolean {
    const bytes = this.#files.has(path) ? undefined : this.inputs.bytes(source);
    if (bytes) this.#files.set(path, { source, bytes });
    return this.#files.has(path);
  }

  /** `above` are the real paths of the folders around it, since links may form a loop. */
  #addFolder(folder: string, root: string, above: string[]): void {
    const real = realPath(folder);
    if (above.includes(real) || above.length > LIMITS.includeDepth || folder === this.settings.output) return;
    for (const name of this.inputs.list(folder).filter((name) => name !== ".git" && !name.startsWith(".docbuild"))) {
      const path = join(folder, name);
      if (statOf(path)?.isDirectory()) this.#addFolder(path, root, [...above, real]);
      else this.#add(wayTo(root, path), path);
    }
  }
}
