import type { Assembler } from "../../core/book/assembler.js";
import { withoutFrontMatter } from "../../core/book/excerpts/markdown-includes.js";
import type { Insertion } from "../../core/book/excerpts/splicer.js";
import { includedFiles, includesIn, listsFiles } from "../../core/book/includes.js";
import type { ReadText } from "../../core/book/texts.js";
import { LIMITS } from "../../core/common/limits.js";
import { type Range, rangeOf } from "../../core/diagnostics/lines.js";
import { displayPath, type Request, type TextOrigin } from "../../core/diagnostics/origin.js";
import { resolveFrom } from "../../core/host/paths.js";
import { allFiles, type Folder } from "../../core/host/publication.js";
import type { Include } from "../../core/model/nodes.js";
import type { Project } from "../../core/settings/project.js";
import { NDG } from "./dialect.js";

/**
 * Splices included files in as text, as ndg does for any kind of include. Includes with arguments, such as
 * `html:into-file`, are left to the outline.
 */
export function ndgIncludes(origin: TextOrigin, readFile: ReadText, project: Project): Insertion[] {
  const { files, diagnostics } = project;
  const read = (file: string, request: Request): TextOrigin | undefined => {
    if (!files.permits(file, request)) return undefined;
    if (files.isFile(file)) {
      const whole = readFile(file, request);
      return whole && withoutFrontMatter(whole);
    }
    // Only warn: ndg ignores a missing file, so real manuals have such lines.
    diagnostics.warn("missing-file", `there is no file ${displayPath(file)}`, request(), files.hintForMissing(file));
    return undefined;
  };
  return includesIn(origin, NDG, project)
    .filter((block) => listsFiles(block) && block.words.every((word) => !word.includes("=")))
    .flatMap((block) => insertionsFor(block, origin, read));
}

/** Replaces each line of the block by its file, so that faults point at that line, and removes the fences. */
function insertionsFor(block: Include, origin: TextOrigin, read: ReadText): Insertion[] {
  const whole = rangeOf(block) as Range;
  const insertions: Insertion[] = [];
  let from = whole.offset;
  const dropUpTo = (end: number): void => {
    if (end > from) insertions.push({ at: { offset: from, length: end - from }, read: () => undefined });
  };
  for (const line of block.lines) {
    const at = rangeOf(line) as Range;
    // Keep the line break and indentation before the line, so that the file stays in its list or quotation.
    dropUpTo(origin.text.lastIndexOf("\n", at.offset));
    insertions.push({ at, isBlock: true, read: (request) => read(resolveFrom(origin.file, line.text), request) });
    from = at.offset + at.length;
  }
  dropUpTo(whole.offset + whole.length);
  return insertions;
}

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
  // If files only include each other, make the first a page, so that the cycle is reported.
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
