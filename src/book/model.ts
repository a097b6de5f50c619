import type { FileOrigin, Origin } from "../diagnostics/origin.js";
import type { ListedOptions, ListRequest } from "../read/options/list.js";
import type { OptionPlaces } from "../read/options/places.js";
import { type Block, type Inline, type Range, text } from "../tree/nodes.js";
import { lineOf } from "../tree/text.js";

export type SectionKind =
  | "book"
  | "preface"
  | "part"
  | "chapter"
  | "appendix"
  | "section"
  /** A file that nav.json, a toctree or a plain folder places. */
  | "page"
  /** It exists only in the sidebar, and has neither heading nor id. */
  | "group"
  | "function";

/** A heading with all that stands under it. */
export interface Section {
  type: "section";
  kind: SectionKind;
  /** Empty until ids are given out, if the source has none. */
  id: string;
  title: Inline[];
  subtitle?: Inline[];
  /** Its name in the sidebar, if that is not its title. */
  label?: string;
  /** An appendix's letter. */
  letter?: string;
  /** A group that starts open in the sidebar. */
  isOpen?: boolean;
  /** A function's other names. */
  aliases?: string[];
  content: Content[];
  parent?: Section;
  /** The declared page. */
  page: string;
  /** The text that its title and its own blocks come from. */
  origin: Origin;
  at?: Range;
  /** Whether that text is a Markdown file that starts with this section. */
  opensFile?: boolean;
}

/** An options file and how to read it. That is all that a thread needs to start on its descriptions. */
export interface OptionSource {
  /** The same for the same file and request. */
  key: string;
  origin: FileOrigin;
  request: ListRequest;
}

export interface OptionFile extends ListedOptions {
  source: OptionSource;
  places: OptionPlaces;
}

export interface OptionList {
  type: "options";
  id?: string;
  at?: Range;
  file: OptionFile;
}

export type Content = Block | Section | OptionList;

export interface Book {
  root: Section;
  /** Whether it is a folder of GitHub Markdown, where each file is a declared page and dead links only warn. */
  isPlain: boolean;
  /** All sections in reading order, without groups. */
  sections: Section[];
  lists: { list: OptionList; section: Section }[];
  /** The section that each Markdown file starts with, by its absolute path. */
  files: Map<string, Section>;
  /** The first section of each declared page. */
  pages: Map<string, Section>;
}

export const isBlock = (item: Content): item is Block => item.type !== "section" && item.type !== "options";

export const blocksOf = (section: Section): Block[] => section.content.filter(isBlock);

export const childrenOf = (section: Section): Section[] => section.content.filter((item) => item.type === "section");

export const appendixName = (letter: string): string => `Appendix\u00a0${letter}`;

/** What a section's heading reads. */
export const headingOf = ({ letter, title }: Section): Inline[] =>
  letter ? [text(`${appendixName(letter)}.\u00a0`), ...title] : title;

export const titleOf = (section: Section): string => lineOf(section.title) || section.id;

export function addSection(parent: Section, fields: Pick<Section, "kind" | "title"> & Partial<Section>): Section {
  const section: Section = {
    type: "section",
    id: "",
    content: [],
    parent,
    page: parent.page,
    origin: parent.origin,
    ...fields,
  };
  parent.content.push(section);
  return section;
}
