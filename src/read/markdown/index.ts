import type { Fault } from "../../diagnostics/collector.js";
import type { Block, Range } from "../../tree/nodes.js";
import { BlockBuilder } from "./blocks.js";
import { Notes } from "./notes.js";
import { parserFor } from "./parser.js";
import { readPlainText } from "./plain-text.js";
import type { RawHtml } from "./raw-html.js";
import { type Dialect, Reading } from "./reading.js";

export interface Markdown {
  blocks: Block[];
  faults: Fault[];
  frontMatter?: { text: string; at: Range };
}

/** Reads Markdown whose lines end in `\n`. Raw HTML is text, unless its reader is given: that is large, and rarely needed. */
export function readMarkdown(text: string, dialect: Omit<Dialect, "rawHtml"> = {}, rawHtml?: RawHtml): Markdown {
  const reading = new Reading(text, { ...dialect, rawHtml: rawHtml !== undefined });
  const tokens = parserFor(reading.dialect).parse(text, reading);
  const notes = new Notes();
  const blocks = new BlockBuilder(tokens, { reading, notes, rawHtml }).build();
  return { blocks: blocks.concat(notes.finish(reading)), faults: reading.faults, frontMatter: reading.frontMatter };
}

/** Reads an option's description, or the like. */
export function readFragment(text: string): Markdown {
  const blocks = readPlainText(text);
  return blocks ? { blocks, faults: [] } : readMarkdown(text);
}
