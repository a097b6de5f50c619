import { dirname, join } from "node:path";
import { naturally } from "../../common/names.js";
import type { Project } from "../../config/project.js";
import type { FileOrigin } from "../../diagnostics/origin.js";
import { isInside, linkTargetOf, realPath, resolveFrom } from "../../host/paths.js";
import { findExports, findMergedFiles } from "../../syntax/nix/exports.js";
import { parseNix } from "../../syntax/nix/parser.js";
import { mostExportsOf } from "./library.js";

/** A file, and the attributes by which its exports are reached. */
export interface LibraryPlace {
  file: string;
  names: string[];
  /** Whether a default.nix passes on its exports among others. */
  isMerged: boolean;
}

const ENTRY = "default.nix";
const NO_LIBRARY = /^(\..*|node_modules|flake\.nix|tests?(\.nix)?)$/s;

/** The files of a folder that make up a library, in the order of their names. */
export function librariesIn(top: string, excluded: string[], { files, memory }: Project): LibraryPlace[] {
  const found = new Map<string, LibraryPlace>();

  /** A file keeps the first name that reaches it. */
  const add = (place: LibraryPlace): boolean => {
    const isNew = !found.has(realPath(place.file));
    if (isNew) found.set(realPath(place.file), place);
    return isNew;
  };
  const isWanted = (path: string): boolean => isInside(top, path) && !excluded.some((left) => isInside(left, path));

  const follow = ({ file: path, names, isMerged }: LibraryPlace): void => {
    const file = files.isFolder(path) ? join(path, ENTRY) : path;
    if (!file.endsWith(".nix") || !isWanted(file) || !files.isFile(file) || !add({ file, names, isMerged })) return;
    const origin = file === join(dirname(file), ENTRY) ? files.text(file) : undefined;
    for (const inner of origin ? memory.recall(`imports ${file}`, [origin], () => importsOf(origin)) : [])
      follow({ ...inner, names: [...names, ...inner.names] });
  };

  const scan = (folder: string, names: string[]): void => {
    follow({ file: folder, names, isMerged: false });
    // What a subfolder's default.nix does not pass on is its own business.
    if (folder !== top && files.isFile(join(folder, ENTRY))) return;
    for (const name of files.list(folder).filter((name) => !NO_LIBRARY.test(name))) {
      const path = join(folder, name);
      if (!isWanted(path)) continue;
      if (files.isFolder(path)) {
        if (linkTargetOf(path) === undefined) scan(path, [...names, name]);
      } else if (name.endsWith(".nix")) add({ file: path, names: [...names, name.slice(0, -4)], isMerged: false });
    }
  };

  scan(top, []);
  return [...found.values()].sort((a, b) => naturally(a.names.join(" "), b.names.join(" ")));
}

/** The files that a default.nix gives names to, or merges. Its faults are reported when it is read as a library. */
function importsOf(origin: FileOrigin): LibraryPlace[] {
  const parsed = parseNix(origin.text);
  if ("code" in parsed) return [];
  const place = (written: string, names: string[]): LibraryPlace => ({
    file: resolveFrom(origin.file, written),
    names,
    isMerged: names.length === 0,
  });
  const exports = findExports(parsed.expression, mostExportsOf(origin)) ?? [];
  // Of two names for a file, the one that is written at its import comes first.
  const named = exports
    .toSorted((a, b) => a.bindings.length - b.bindings.length)
    .flatMap(({ path, bindings }) => {
      const value = bindings.at(-1)?.value;
      return value?.type === "call" && value.file ? [place(value.file, path)] : [];
    });
  return [...named, ...findMergedFiles(parsed.expression).map((file) => place(file, []))];
}
