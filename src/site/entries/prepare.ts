import { needsBook } from "../../book/links.js";
import { ENTRY_SEPARATOR, nameInsideOption } from "../../book/local-ids.js";
import { linkManpage, type ManpageUrls } from "../../book/manpages.js";
import { EntryReader } from "../../read/options/entry.js";
import type { ListedOptions, OptionFault } from "../../read/options/list.js";
import type { SourceLinks } from "../../read/source-links.js";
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
  /** In UTF-8, which crosses threads for free, and which the garbage collector never copies. */
  html: Uint8Array;
  /** Its description, for the search. */
  text: string;
}

/**
 * Nine options in ten refer to nothing else in the book. They are written at once, on any thread, and stay right
 * whatever else is edited. The others wait as trees until the book is resolved.
 */
export type PreparedEntry = WrittenEntry | OptionEntry;

export interface Batch {
  /** The HTML of all written entries, one after the other. */
  html: Uint8Array<ArrayBuffer>;
  /** For each option, its tree, or else its text. */
  items: (OptionEntry | string)[];
  /** For each option, where its HTML ends. */
  ends: number[];
  faults: OptionFault[];
}

export function entriesIn({ html, items, ends }: Batch): PreparedEntry[] {
  return items.map((item, index) =>
    typeof item === "string" ? { html: html.subarray(ends[index - 1] ?? 0, ends[index]), text: item } : item,
  );
}

const BATCH_SIZE = 250;

export const batchCount = ({ options }: ListedOptions): number => Math.ceil(options.length / BATCH_SIZE);

/** Returns a function that prepares one batch of a file's options. */
export function batchPreparer(
  listed: ListedOptions,
  { links, manpageUrls, style }: EntrySettings,
): (index: number) => Batch {
  const reader = new EntryReader(listed.hasDocBookDescriptions, links);
  const writer = style && new OptionWriter({ style, level: 1, hrefOf: ({ id }) => pageUrl("", id) });
  let scratch = Buffer.alloc(0);
  return (index) => {
    const items: Batch["items"] = [];
    const ends: number[] = [];
    let end = 0;
    for (const option of listed.options.slice(index * BATCH_SIZE, (index + 1) * BATCH_SIZE)) {
      const entry = reader.read(option);
      const isAlone = settle(entry, manpageUrls);
      const html = isAlone && writer ? writer.write(entry) : "";
      const mostBytes = end + 3 * html.length;
      if (mostBytes > scratch.length) scratch = Buffer.concat([scratch], 2 * mostBytes);
      end += scratch.write(html, end);
      ends.push(end);
      items.push(isAlone ? html && lineOf(entry.description) : entry);
    }
    return { html: new Uint8Array(scratch.subarray(0, end)), items, ends, faults: reader.faults.splice(0) };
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
    if (hasLocalIds) nameInsideOption(blocks, field === "description" ? entry.id : entry.id + ENTRY_SEPARATOR + field);
  }
  return isAlone;
}
