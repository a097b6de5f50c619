import { rangeOf } from "../diagnostics/lines.js";
import { chooseFrom } from "../diagnostics/suggest.js";
import { resolveFrom } from "../host/paths.js";
import type { Section } from "../model/book.js";
import type { Include, Toctree } from "../model/nodes.js";
import type { Assembler, IncludeLoader } from "./assembler.js";
import { includeFunctions } from "./functions/include.js";
import { includeNixdoc } from "./functions/nixdoc.js";
import { includeFiles } from "./include-files.js";
import { includeOptions } from "./options/include.js";
import { expandToctree } from "./toctree.js";

/** The kinds of include, by the word after `{=include=}`. Those of `code` are listings by now. */
const INCLUDES = new Map<string, IncludeLoader>([
  ["preface", includeFiles("preface")],
  ["parts", includeFiles("part")],
  ["chapters", includeFiles("chapter")],
  ["sections", includeFiles("section")],
  ["appendix", includeFiles("appendix")],
  ["options", includeOptions],
  ["functions", includeFunctions],
  ["nixdoc", includeNixdoc],
]);

/** The kinds that list Markdown files may be written with or without a final s. */
const FILE_KIND = /^(?:(part|chapter|section)|(preface|appendix))s?$/;

function kindOf({ words: [word = ""] }: Include): string {
  const [, counted, single] = FILE_KIND.exec(word) ?? [];
  return counted ? `${counted}s` : (single ?? word);
}

export async function expand(block: Include | Toctree, section: Section, assembler: Assembler): Promise<void> {
  if (block.type === "toctree") return expandToctree(block, section, assembler);
  const kind = kindOf(block);
  const load = INCLUDES.get(kind);
  if (load) return load(block, section, assembler);
  const message = kind ? `there is no kind of include "${kind}"` : "this include does not say its kind";
  const hint = chooseFrom(kind, [...INCLUDES.keys(), "code"]);
  assembler.diagnostics.report("invalid-include", message, section.origin.locate(rangeOf(block)), hint);
  section.content.push({
    type: "code",
    value: block.lines.map(({ text }) => text).join("\n"),
    position: block.position,
  });
}

/** The Markdown files that a block includes. */
export const includedFiles = (block: Include, file: string): string[] =>
  FILE_KIND.test(kindOf(block)) ? block.lines.map(({ text }) => resolveFrom(file, text)) : [];
