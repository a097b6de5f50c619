import { readFileSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../common/limits.js";
import { isMarkdownName, MANIFEST, naturally } from "../common/names.js";
import type { Project } from "../config/project.js";
import { decode } from "../host/decode.js";
import { Files } from "../host/files.js";
import { matcherFor } from "../host/globs.js";
import { linkTargetOf, statOf } from "../host/paths.js";

export interface Folder {
  path: string;
  files: string[];
  folders: Folder[];
}

export const allFiles = ({ files, folders }: Folder): string[] => [...files, ...folders.flatMap(allFiles)];

/** The Markdown files of the source folder. Whatever looks like one and is left out unasked is reported. */
export const scanFolder = (project: Project): Folder => scan(project.settings.folder, project, 0, new Set());

/** `builtAbove` are the files that docbuild wrote itself, into a site that this folder is a part of. */
function scan(path: string, project: Project, depth: number, builtAbove: ReadonlySet<string>): Folder {
  const { files, settings, diagnostics } = project;
  const skip = (file: string, reason: string, hint: string): void =>
    diagnostics.report("skipped-source", `this is left out of the manual, since ${reason}`, { file }, hint);
  const folder: Folder = { path, files: [], folders: [] };
  if (depth > LIMITS.includeDepth) {
    skip(path, `it lies more than ${LIMITS.includeDepth} folders deep`, "move it up");
    return folder;
  }
  const names = files.list(path).sort(naturally);
  const isExcluded = matcherFor(settings.exclude, settings.folder);
  const built = depth > 0 && names.includes(MANIFEST) ? filesBuiltIn(path) : builtAbove;
  for (const name of names.filter((name) => !name.startsWith(".") && name !== "node_modules")) {
    const child = join(path, name);
    if (child === settings.static || built.has(child) || isExcluded(child)) continue;
    // A name that cannot be read cannot be asked what it is, and one without an ending may be a folder.
    if ((isMarkdownName(name) || !name.includes(".")) && !files.isSpelled(child)) continue;
    const [stats, link] = [statOf(child), linkTargetOf(child)];
    if (child === settings.output) {
      // A preview must not follow its own output.
      const quietly = { ...project, files: new Files({ ...project, journal: undefined }, settings.confine) };
      for (const file of allFiles(scan(child, quietly, depth + 1, built)))
        skip(file, "it lies in the output folder", "move it, or build into another folder");
    } else if (stats?.isDirectory()) {
      // A link to a folder, such as Nix's `result`, is not followed.
      if (link === undefined) folder.folders.push(scan(child, project, depth + 1, built));
    } else if (isMarkdownName(name)) {
      if (stats?.isFile()) folder.files.push(child);
      else if (!files.isFile(child))
        skip(child, stats ? "it is no ordinary file" : `it links to ${link}, which is not there`, "mend or remove it");
    }
  }
  return folder;
}

const filesBuiltIn = (site: string): Set<string> => new Set(pathsInManifest(site).map((path) => join(site, path)));

function pathsInManifest(site: string): string[] {
  try {
    return Object.keys(JSON.parse(decode(readFileSync(join(site, MANIFEST))).text).files);
  } catch {
    return [];
  }
}
