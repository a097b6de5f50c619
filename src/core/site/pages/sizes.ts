import { escapeHtml } from "../../html/markup.js";
import type { Section } from "../../model/book.js";
import { themedHeading } from "../headings.js";
import type { Records } from "./records.js";

/** In bytes of content. With its shell, a page then stays under 500 kB. */
export const PAGE_BUDGET = 440_000;

/** For the element around a section, and a link to edit its file. */
const SECTION_ROOM = 250;
/** For the tags of an item in a list of links, and a number of options. */
const ITEM_ROOM = 60;

export const sizeOfHeading = (section: Section, records: Records): number =>
  SECTION_ROOM + records.compile(themedHeading, section).size;

/** Of an item in a list of links to other pages. Its id is about as long as its label. */
export const sizeOfContentsLink = (label: string, records: Records): number =>
  ITEM_ROOM + Buffer.byteLength(escapeHtml(label)) + records.sizeOfUrl(label);
