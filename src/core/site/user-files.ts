import { basename } from "node:path";
import { safeStem } from "../common/names.js";
import { encodeUrlPart } from "../common/url.js";
import { displayPath } from "../diagnostics/origin.js";
import { isInside, wayTo } from "../host/paths.js";
import { allFiles } from "../host/publication.js";
import type { Project } from "../settings/project.js";
import { isWebUrl } from "../settings/settings.js";
import { copiedFile } from "./media.js";
import type { OutputFile } from "./output.js";

/** The files that settings name: the static folder, stylesheets, scripts, the logo and the favicon. */
export class UserFiles {
  readonly #files = new Map<string, string>();

  constructor(private readonly project: Project) {
    const { static: folder } = project.settings;
    if (!folder) return;
    if (project.files.isFolder(folder)) {
      for (const file of allFiles(project.publication.find(folder, { use: "static" })))
        this.#add(wayTo(folder, file), file);
    } else {
      const message = `there is no folder ${displayPath(folder)}`;
      project.diagnostics.report("missing-file", message, { file: folder }, "create it, or correct --static");
    }
  }

  /** The URL of a file's copy. One in the static folder keeps its place there, so that its own relative URLs hold. */
  urlOf(source: string | undefined): string | undefined {
    if (source === undefined || isWebUrl(source)) return source;
    const { static: folder } = this.project.settings;
    let path = folder && isInside(folder, source) ? wayTo(folder, source) : safeStem(basename(source));
    for (let count = 2; (this.#files.get(path) ?? source) !== source; count++)
      path = `${count}-${safeStem(basename(source))}`;
    return this.#add(path, source) ? encodeUrlPart(path) : undefined;
  }

  files(): OutputFile[] {
    return [...this.#files].map(([path, source]) => copiedFile(path, source));
  }

  #add(path: string, source: string): boolean {
    if (!this.#files.has(path) && this.project.files.canCopy(source)) this.#files.set(path, source);
    return this.#files.has(path);
  }
}
