import { basename, dirname, join } from "node:path";
import { isNixName, naturally } from "../../core/common/names.js";
import { isInside, realPath, resolveFrom } from "../../core/host/paths.js";
import type { Folder } from "../../core/host/publication.js";
import type { Project } from "../../core/settings/project.js";
import { findExports, findMergedFiles, type NixFile } from "../../nix/exports.js";
import { ENTRY, type NixSources } from "./library.js";

/** A file, and the attributes by which its exports are reached. */
export interface LibrarySource {
  file: string;
  names: string[];
  /** Whether a default.nix merges this file's exports into its own, as in `import ./a.nix // import ./b.nix`. */
  isMerged: boolean;
  /** Whether a default.nix gives it these names. Otherwise they only come from its path. */
  isNamed: boolean;
}

const NO_LIBRARY = /^(flake\.nix|tests?(\.nix)?)$/s;

/** The files of a folder that make up a library, in the order of their names. */
export function librariesIn(
  top: string,
  excluded: string[],
  sources: NixSources,
  { files, publication }: Project,
): LibrarySource[] {
  const found = new Map<string, LibrarySource>();

  /** Adds a file unless it is known, so that it keeps the first name that reaches it. */
  const add = (place: LibrarySource): boolean => {
    const isNew = !found.has(realPath(place.file));
    if (isNew) found.set(realPath(place.file), place);
    return isNew;
  };
  const isWanted = (path: string): boolean => isInside(top, path) && !excluded.some((left) => isInside(left, path));

  const follow = (source: LibrarySource): void => {
    const { file: path, names } = source;
    const file = files.isFolder(path) ? join(path, ENTRY) : path;
    if (!file.endsWith(".nix") || !isWanted(file) || !files.isFile(file) || !add({ ...source, file })) return;
    const entry = file === join(dirname(file), ENTRY) ? sources.at(file) : undefined;
    for (const inner of entry ? importsOf(entry) : []) follow({ ...inner, names: [...names, ...inner.names] });
  };

  const visit = ({ path, files: inside, folders }: Folder, names: string[]): void => {
    follow({ file: path, names, isMerged: false, isNamed: false });
    // In a subfolder with a default.nix, the files that it does not import are private.
    if (path !== top && files.isFile(join(path, ENTRY))) return;
    for (const file of inside.filter(isWanted))
      add({ file, names: [...names, basename(file, ".nix")], isMerged: false, isNamed: false });
    for (const folder of folders) visit(folder, [...names, basename(folder.path)]);
  };
  const wants = (name: string): boolean => isNixName(name) && !NO_LIBRARY.test(name);
  const skips = (folder: string): boolean => !isWanted(folder) || NO_LIBRARY.test(basename(folder));
  visit(publication.find(top, { use: "text", wants, skips }), []);
  return [...found.values()].sort((a, b) => naturally(a.names.join(" "), b.names.join(" ")));
}

/** The files that a default.nix names or merges. */
export function importsOf(entry: NixFile): LibrarySource[] {
  const place = (written: string, names: string[]): LibrarySource => ({
    file: resolveFrom(entry.origin.file, written),
    names,
    isMerged: names.length === 0,
    isNamed: true,
  });
  const exports = findExports(entry) ?? [];
  // If a file has two names, the one bound directly to its import comes before the alias.
  const named = exports
    .toSorted((a, b) => a.steps.length - b.steps.length)
    .flatMap(({ path, steps }) => {
      const value = steps.at(-1)?.binding.value;
      return value?.type === "call" && value.file ? [place(value.file, path)] : [];
    });
  return [...named, ...findMergedFiles(entry).map((file) => place(file, []))];
}
