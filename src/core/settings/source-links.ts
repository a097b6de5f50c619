import { isAbsolute, join } from "node:path";
import { encodeUrlPart } from "../common/url.js";
import { displayPath } from "../diagnostics/origin.js";
import { isInside, nearestFolder, statOf, wayTo } from "../host/paths.js";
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

/** Patterns for a URL's start, tried in order: up to `{revision}`, up to a forge's branch name, up to the host. */
const UP_TO_REVISION = [
  /^.*\{revision\}[^/]*\//s,
  /^.*?\/\/.*?\/.*?\/(blob|blame|edit|raw|tree)\/[^/]+\//s,
  /^.*?\/\/[^/]*\//s,
];

/** How many folders a template has between the revision and `{path}`. */
function depthOf(template: string): number {
  const start = template.slice(0, template.indexOf("{path}"));
  const pattern = UP_TO_REVISION.find((one) => one.test(start));
  return pattern ? start.replace(pattern, "").split("/").length - 1 : 0;
}

/** Whether the leading `..` parts of a path would climb above the revision in its URL. */
export const climbsOut = (path: string, template: string): boolean =>
  path.startsWith("../") && path.startsWith("../".repeat(depthOf(template) + 1));

const folderWith = (name: string, start: string): string | undefined =>
  nearestFolder(start, (folder) => statOf(join(folder, name)) !== undefined);

export const repositoryOf = (folder: string): string | undefined =>
  folderWith(".git", folder) ?? folderWith("flake.nix", folder);

const pathFromRoot = (file: string, root: string, template: string): string =>
  "../".repeat(depthOf(template)) + wayTo(root, file);

/** The URL of a file that lies under `root`, the top of its repository, unless a `--source-root` says otherwise. */
export function linkInRepository(file: string, root: string, { settings }: Project): string | undefined {
  const { sourceUrl } = settings;
  if (!sourceUrl) return undefined;
  const isRepository = repositoryOf(root) === root;
  const path =
    pathUnderRoot(file, settings) ?? (isRepository ? pathFromRoot(file, root, sourceUrl) : wayTo(root, file));
  return climbsOut(path, sourceUrl) ? undefined : fillUrl(sourceUrl, path, settings);
}

/** A file's `{path}`, and its URL if there is a template and the file lies within its reach. */
export function linkToSource(
  file: string,
  template: string | undefined,
  { settings, diagnostics }: Project,
): { path: string; url?: string } {
  const path = pathUnderRoot(file, settings) ?? wayTo(settings.folder, file);
  if (!template) return { path };
  if (!climbsOut(path, template)) return { path, url: fillUrl(template, path, settings) };
  const repository = repositoryOf(settings.folder);
  if (repository && isInside(repository, file)) {
    const fromRoot = pathFromRoot(file, repository, template);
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
