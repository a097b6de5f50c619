import { isAbsolute, join } from "node:path";
import { encodeUrlPart } from "../common/url.js";
import { displayPath } from "../diagnostics/origin.js";
import { NIX_STORE } from "../host/confinement.js";
import { flakeAround, isInside, repositoryAround, statOf, wayTo } from "../host/paths.js";
import type { Project } from "./project.js";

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

/** The folder that a path starting with `/` is relative to: the source folder or source root that contains `file`. */
export function rootFor(file: string, { folder, sourceRoot }: SourceLinks): string {
  return [folder, ...sourceRoot].find((root) => isInside(root, file)) ?? folder;
}

/** Patterns for the start of a URL, up to the top of its repository: by `{revision}`, or by a forge's branch name. */
const UP_TO_TOP = [/^.*\{revision\}[^/]*\//s, /^.*?\/\/.*?\/.*?\/(blob|blame|edit|raw|tree)\/[^/]+\//s];
/** The same for cgit, whose revision follows the path. */
const UP_TO_TOP_OF_CGIT = [/^.*?\/\/.*?\/.*?\/(tree|plain)\//s];
const UP_TO_HOST = /^.*?\/\/[^/]*\//s;

const startOf = (template: string): string => template.slice(0, template.indexOf("{path}"));
const foldersIn = (path: string): number => path.split("/").length - 1;

/** How many folders a template has between the top of the repository and `{path}`, if it shows where that top is. */
function depthOf(template: string): number | undefined {
  const start = startOf(template);
  const patterns = /\{path\}.*[?&](h|id)=/s.test(template) ? UP_TO_TOP_OF_CGIT : UP_TO_TOP;
  const pattern = patterns.find((one) => one.test(start));
  return pattern && foldersIn(start.replace(pattern, ""));
}

/** Whether the leading `..` parts of a path would climb above the revision in its URL. */
export function climbsOut(path: string, template: string): boolean {
  if (!path.startsWith("../")) return false;
  const start = startOf(template);
  const depth = depthOf(template) ?? (UP_TO_HOST.test(start) ? foldersIn(start.replace(UP_TO_HOST, "")) : 0);
  return path.startsWith("../".repeat(depth + 1));
}

/** The top of the repository around a folder, or else that of its flake. */
export const repositoryOf = (folder: string): string | undefined => repositoryAround(folder) ?? flakeAround(folder);

/**
 * The `{path}` of a file under `root`. The template may lead to a folder further in, such as the source folder. A flake
 * need not be at the top of its repository, so only `.git` tells that all folders of the template are below `root`.
 */
function pathFromRoot(file: string, root: string, template: string, { folder }: SourceLinks): string {
  const below = isInside(root, folder) ? wayTo(root, folder) : "";
  const toFolder = below && startOf(template).endsWith(`/${encodeUrlPart(below)}/`) ? foldersIn(below) + 1 : 0;
  const depth = (statOf(join(root, ".git")) ? depthOf(template) : undefined) ?? toFolder;
  return "../".repeat(depth) + wayTo(root, file);
}

/** The URL of a file that lies under `root`, the top of its repository, unless a `--source-root` says otherwise. */
export function linkInRepository(file: string, root: string, links: SourceLinks): string | undefined {
  const { sourceUrl } = links;
  if (!sourceUrl) return undefined;
  const path = pathUnderRoot(file, links) ?? pathFromRoot(file, root, sourceUrl, links);
  return climbsOut(path, sourceUrl) ? undefined : fillUrl(sourceUrl, path, links);
}

/** A file's `{path}`, and its URL if there is a template and the file lies within its reach. */
export function linkToSource(
  file: string,
  template: string | undefined,
  { settings, diagnostics }: Project,
): { path: string; url?: string } {
  const rooted = pathUnderRoot(file, settings);
  // A file of a dependency, such as a flake's input, is in another repository.
  if (rooted === undefined && isInside(NIX_STORE, file) && !isInside(NIX_STORE, settings.folder))
    return { path: wayTo(NIX_STORE, file).replace(/^[^/]*\//, "") };
  const path = rooted ?? wayTo(settings.folder, file);
  if (!template) return { path };
  if (!climbsOut(path, template)) return { path, url: fillUrl(template, path, settings) };
  const repository = repositoryOf(settings.folder);
  if (repository && isInside(repository, file)) {
    const fromRoot = pathFromRoot(file, repository, template, settings);
    return { path: fromRoot, url: fillUrl(template, fromRoot, settings) };
  }
  const message = `${displayPath(file)} gets no link: as {path}, ${path} would climb above the revision in ${template}`;
  diagnostics.report("unlinked-source", message, { file }, "name the root of its repository with --source-root");
  return { path };
}

export function fillUrl(template: string, path: string, { revision }: SourceLinks): string {
  const url = template.replace(/\{(path|revision)\}/g, (_, name) => encodeUrlPart(name === "path" ? path : revision));
  // A file beside the manual's folder is named with `..`, which is resolved here, as a browser would.
  return path.startsWith("../") ? new URL(url).href : url;
}
