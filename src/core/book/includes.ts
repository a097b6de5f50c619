import { rangeOf } from "../diagnostics/lines.js";
import type { TextOrigin } from "../diagnostics/origin.js";
import { chooseFrom } from "../diagnostics/suggest.js";
import { resolveFrom } from "../host/paths.js";
import { findIncludes } from "../markdown/index.js";
import type { Dialect } from "../markdown/reading.js";
import type { Section } from "../model/book.js";
import { type Include, isOutlineInclude, type Toctree } from "../model/nodes.js";
import { includeOptions } from "../options/include.js";
import type { Project } from "../settings/project.js";
import type { Assembler, IncludeLoader } from "./assembler.js";
import { includeFiles } from "./include-files.js";
import { expandToctree } from "./toctree.js";

/** The kinds of include that list Markdown files, each with the kind of section that those become. */
export const FILE_KINDS = {
  preface: "preface",
  parts: "part",
  chapters: "chapter",
  sections: "section",
  appendix: "appendix",
} as const;

/**
 * The include loaders, by the word after `{=include=}`. `code` needs none, since `ListingLoader` has already replaced
 * those.
 */
const loadersFor = ({ extensions, reader }: Assembler): Map<string, IncludeLoader> =>
  new Map([
    ...Object.entries(FILE_KINDS).map(([word, kind]) => [word, includeFiles(kind)] as const),
    ["options", includeOptions],
    ...[...extensions, reader].flatMap(({ includes = {} }) => Object.entries(includes)),
  ]);

/** The kinds that list Markdown files may be written with or without a final s. */
const FILE_KIND = /^(?:(part|chapter|section)|(preface|appendix))s?$/;

function kindOf({ words: [word = ""] }: Include): string {
  const [, counted, single] = FILE_KIND.exec(word) ?? [];
  return counted ? `${counted}s` : (single ?? word);
}

export const hasKind = ({ words: [word] }: Include): boolean => word !== undefined && !word.includes("=");

export async function expand(block: Include | Toctree, section: Section, assembler: Assembler): Promise<void> {
  if (block.type === "toctree") return expandToctree(block, section, assembler);
  const loaders = loadersFor(assembler);
  const kind = kindOf(block);
  const load = loaders.get(hasKind(block) ? kind : "");
  assembler.includedKinds.add(kind);
  if (load) return load(block, section, assembler);
  const message = kind ? `there is no kind of include "${kind}"` : "this include does not say its kind";
  const hint = chooseFrom(kind, [...loaders.keys(), "code"].filter(Boolean));
  assembler.diagnostics.report("invalid-include", message, section.origin.locate(rangeOf(block)), hint);
  section.content.push({
    type: "code",
    value: block.lines.map(({ text }) => text).join("\n"),
    position: block.position,
  });
}

/** The `{=include=}` blocks of a text, in their order, without those of listings. */
export function includesIn({ file, text }: TextOrigin, dialect: Dialect, { cache }: Project): Include[] {
  if (!text.includes("{=include=}")) return [];
  return cache.get(`includes ${file}`, [text, dialect], () => findIncludes(text, dialect, isOutlineInclude));
}

export const listsFiles = (block: Include): boolean => !hasKind(block) || FILE_KIND.test(kindOf(block));

/** The Markdown files that a block includes. */
export const includedFiles = (block: Include, file: string): string[] =>
  listsFiles(block) ? block.lines.map(({ text }) => resolveFrom(file, text)) : [];
