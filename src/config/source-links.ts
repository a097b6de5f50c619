import { isAbsolute } from "node:path";
import { encodeUrlPart } from "../common/url.js";
import { isInside, wayTo } from "../host/paths.js";

/** The settings that say where source files are published. */
export interface SourceLinks {
  revision: string;
  sourceUrl?: string;
  sourceRoot: string[];
  /** The source folder. */
  folder: string;
}

export const NIXPKGS_URL = "https://github.com/NixOS/nixpkgs/blob/{revision}/{path}";

export const sourceLinksOf = ({ revision, sourceUrl, sourceRoot, folder }: SourceLinks): SourceLinks => ({
  revision,
  sourceUrl,
  sourceRoot,
  folder,
});

/** A file's `{path}`, if one of the `--source-root` folders holds it. */
export function pathUnderRoot(file: string, { sourceRoot }: SourceLinks): string | undefined {
  const root = isAbsolute(file) ? sourceRoot.find((folder) => isInside(folder, file)) : undefined;
  return root === undefined ? undefined : wayTo(root, file);
}

/** A file's `{path}`. */
export const sourcePathOf = (file: string, links: SourceLinks): string =>
  pathUnderRoot(file, links) ?? wayTo(links.folder, file);

export function fillUrl(template: string, path: string, { revision }: SourceLinks): string {
  const url = template.replace(/\{(path|revision)\}/g, (_, name) => encodeUrlPart(name === "path" ? path : revision));
  // A file beside the manual's folder is named with `..`, which is resolved here, as a browser would.
  return path.startsWith("../") ? new URL(url).href : url;
}
