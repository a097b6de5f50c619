import { needsBook } from "../../book/links.js";
import { nameInsideOption } from "../../book/local-ids.js";
import { linkManpage, type ManpageUrls } from "../../book/manpages.js";
import type { SourceLinks } from "../../config/source-links.js";
import { EntryReader } from "../../read/options/entry.js";
import type { ListedOptions, OptionFault } from "../../read/options/list.js";
import { type OptionEntry, proseOf } from "../../tree/option-entry.js";
import { lineOf } from "../../tree/text.js";
import { pageUrl } from "../../tree/url.js";
import { walk } from "../../tree/walk.js";
import type { HtmlStyle } from "../../write/html/context.js";
import { OptionWriter } from "../../write/html/option.js";

/** All that an option's HTML depends on, besides the option. It is plain data, so it can cross threads. */
export interface EntrySettings {
  links: SourceLinks;
  manpageUrls: ManpageUrls;
  /** Absent when only faults are wanted. */
  style?: HtmlStyle;
}

export interface WrittenEntry {
  html: string;
  /** Its description, for the search. */
  text: string;
}

/**
 * Nine options in ten refer to nothing else in the book. They are written at once, on any thread, and stay right
 * whatever else is edited. The others wait as trees until the book is resolved.
 */
export type PreparedEntry = WrittenEntry | OptionEntry;

export interface Batch {
  entries: PreparedEntry[];
  faults: OptionFault[];
}

export const BATCH_SIZE = 250;

export const batchCount = ({ options }: ListedOptions): number => Math.ceil(options.length / BATCH_SIZE);

const UNWRITTEN: WrittenEntry = { html: "", text: "" };

/** Returns a function that prepares one batch of a file's options. */
export function batchPreparer(
  listed: ListedOptions,
  { links, manpageUrls, style }: EntrySettings,
): (index: number) => Batch {
  const reader = new EntryReader(listed.hasDocBookDescriptions, links);
  const writer = style && new OptionWriter({ style, level: 1, hrefOf: ({ id }) => pageUrl("", id) });
  const prepare = (entry: OptionEntry): PreparedEntry => {
    const isAlone = settle(entry, manpageUrls);
    if (!isAlone) return entry;
    return writer ? { html: writer.write(entry), text: lineOf(entry.description) } : UNWRITTEN;
  };
  return (index) => {
    const options = listed.options.slice(index * BATCH_SIZE, (index + 1) * BATCH_SIZE);
    return { entries: options.map((option) => prepare(reader.read(option))), faults: reader.faults.splice(0) };
  };
}

/** Resolves what an entry can by itself, and says whether that was all. */
export function settle(entry: OptionEntry, manpageUrls: ManpageUrls): boolean {
  let isAlone = true;
  for (const [field, blocks] of proseOf(entry)) {
    let hasLocalIds = false;
    walk(blocks, (node) => {
      if (node.type === "role" && node.name === "manpage") linkManpage(node, manpageUrls);
      else if (node.type === "heading" || node.type === "footnotes") hasLocalIds = true;
      else if (needsBook(node)) isAlone = false;
    });
    if (hasLocalIds) nameInsideOption(blocks, field === "description" ? entry.id : `${entry.id}--${field}`);
  }
  return isAlone;
}
