import { basename, join } from "node:path";
import { LIMITS } from "../../common/limits.js";
import { safeStem } from "../../common/names.js";
import { encodeUrlPart } from "../../common/url.js";
import type { Project } from "../../config/project.js";
import { isWebUrl } from "../../config/settings.js";
import { displayPath } from "../../diagnostics/origin.js";
import { isInside, realPath, statOf, wayTo } from "../../host/paths.js";
import type { OutputFile } from "../output.js";

/** Emacs marks a file with unsaved edits by a dangling link beside it, called `.#name`. */
const isContent = (name: string): boolean => name !== ".git" && !name.startsWith(".docbuild") && !name.startsWith(".#");

/** The files that settings name: the static folder, stylesheets, scripts, the logo and the favicon. */
export class UserFiles {
  readonly #files = new Map<string, { source: string; bytes: Buffer }>();

  constructor(private readonly project: Project) {
    const { static: folder } = project.settings;
    if (!folder) return;
    if (project.files.isFolder(folder)) this.#addFolder(folder, folder, []);
    else {
      const message = `there is no folder ${displayPath(folder)}`;
      project.diagnostics.report("missing-file", message, { file: folder }, "create it, or correct --static");
    }
  }

  /** The URL of a file's copy. One in the static folder keeps its place there, so that its own relative URLs hold. */
  urlOf(source: string | undefined): string | undefined {
    if (source === undefined || isWebUrl(source)) return source;
    const { static: folder } = this.project.settings;
    let path = folder && isInside(folder, source) ? wayTo(folder, source) : safeStem(basename(source));
    for (let count = 2; (this.#files.get(path)?.source ?? source) !== source; count++)
      path = `${count}-${safeStem(basename(source))}`;
    return this.#add(path, source) ? encodeUrlPart(path) : undefined;
  }

  files(): OutputFile[] {
    return [...this.#files].map(([path, { bytes }]) => ({ path, render: () => bytes }));
  }

  #add(path: string, source: string): boolean {
    const bytes = this.#files.has(path) ? undefined : this.project.files.bytes(source);
    if (bytes) this.#files.set(path, { source, bytes });
    return this.#files.has(path);
  }

  /** `above` are the real paths of the folders around it, since links may form a loop. */
  #addFolder(folder: string, root: string, above: string[]): void {
    const real = realPath(folder);
    if (above.includes(real) || above.length > LIMITS.includeDepth || folder === this.project.settings.output) return;
    for (const name of this.project.files.list(folder).filter(isContent)) {
      const path = join(folder, name);
      if (statOf(path)?.isDirectory()) this.#addFolder(path, root, [...above, real]);
      else this.#add(wayTo(root, path), path);
    }
  }
}
