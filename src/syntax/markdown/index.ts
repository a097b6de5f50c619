import createMarkdownIt, { type MarkdownIt } from "markdown-it";
import { LIMITS } from "../../common/limits.js";
import type { Parsed } from "../../model/nodes.js";
import { BlockBuilder } from "./blocks.js";
import { FRAGMENT } from "./dialects.js";
import { Notes } from "./notes.js";
import { readPlainText } from "./plain-text.js";
import { type Dialect, Reading } from "./reading.js";

const parsers = new WeakMap<Dialect, MarkdownIt>();

export function parserFor(dialect: Dialect): MarkdownIt {
  let md = parsers.get(dialect);
  if (!md) {
    md = createMarkdownIt({ maxNesting: LIMITS.nesting + 5 });
    for (const rule of dialect.rules) rule(md);
    parsers.set(dialect, md);
  }
  return md;
}

/** Reads Markdown whose lines end in `\n`. */
export function readMarkdown(text: string, dialect: Dialect): Parsed {
  const reading = new Reading(text, dialect);
  const notes = new Notes();
  const blocks = new BlockBuilder(parserFor(dialect).parse(text, reading), { reading, notes }).build();
  const position = reading.lines.positionOf({ offset: 0, length: text.length });
  return { tree: { type: "root", children: blocks.concat(notes.finish(reading)), position }, faults: reading.faults };
}

/** Reads an option's description, or the like. */
export function readFragment(text: string): Parsed {
  const tree = readPlainText(text);
  return tree ? { tree, faults: [] } : readMarkdown(text, FRAGMENT);
}
