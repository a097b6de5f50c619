import type { Assembler } from "../../core/book/assembler.js";
import { includedFiles, includesIn } from "../../core/book/includes.js";
import { LIMITS } from "../../core/common/limits.js";
import { allFiles, type Folder } from "../../core/host/publication.js";
import type { Include } from "../../core/model/nodes.js";
import { NDG } from "./dialect.js";

/** The folder without the files that others include. */
export function onlyPages(folder: Folder, assembler: Assembler): Folder {
  const files = allFiles(folder);
  const named = new Map<string, string[]>();
  const namedIn = (file: string): string[] => {
    if (!named.has(file))
      named.set(
        file,
        includesOf(file, assembler).flatMap((block) => includedFiles(block, file)),
      );
    return named.get(file) as string[];
  };
  const included = new Set(files.flatMap(namedIn));
  const pages = new Set<string>();
  const shown = new Set<string>();
  const show = (file: string, depth: number): void => {
    if (shown.has(file) || depth > LIMITS.includeDepth) return;
    shown.add(file);
    for (const other of namedIn(file)) show(other, depth + 1);
  };
  // Of files that only include each other, the first is a page, so that the cycle is reported.
  for (const file of [...files.filter((file) => !included.has(file)), ...files]) {
    if (!shown.has(file)) pages.add(file);
    show(file, 0);
  }
  return filtered(folder, pages);
}

function includesOf(file: string, { project, texts }: Assembler): Include[] {
  const origin = project.files.isFile(file) ? texts.filled(file) : undefined;
  return origin ? includesIn(origin, NDG, project) : [];
}

const filtered = ({ path, files, folders }: Folder, kept: ReadonlySet<string>): Folder => ({
  path,
  files: files.filter((file) => kept.has(file)),
  folders: folders.map((folder) => filtered(folder, kept)),
});
