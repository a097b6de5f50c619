import type { Position } from "unist";
import type { RedirectsFile } from "../addresses/redirects-file.js";
import type { Origin, Place } from "../diagnostics/origin.js";
import type { Forward, PublishedSite } from "./address.js";
import type { Conventions } from "./conventions.js";
import { type Block, type Inline, phrase, text } from "./nodes.js";
import type { Option } from "./option.js";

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

export interface Exported {
  /** What the manual calls the file, such as `lib.strings`. */
  prefix: string;
  /** The attributes that lead from the file's set to the function. */
  path: string[];
}

/** A heading with all that stands under it. */
export interface Section {
  type: "section";
  kind: SectionKind;
  /** As the source has it, if it does. A manual's `targets` have the last word. */
  id?: string;
  title: Inline[];
  /** Its heading's `typed`. */
  typed?: string;
  /** Its heading's `slug`. */
  slug?: string;
  /** What a browser calls its page, if the source says. */
  documentTitle?: string;
  subtitle?: Inline[];
  /** Its name in the sidebar, if that is not its title. */
  label?: string;
  /** From its file's front matter. */
  description?: string;
  /** An appendix's letter. */
  letter?: string;
  /** A group that starts open in the sidebar. */
  isOpen?: boolean;
  /** A function's other names. */
  aliases?: string[];
  /** Of a function that was read from the Nix file that is its origin. */
  exported?: Exported;
  content: Content[];
  parent?: Section;
  /** The declared page. */
  page: string;
  /** The text that its title and its own blocks come from. */
  origin: Origin;
  conventions: Conventions;
  /** Of its heading, if it has one. */
  position?: Position;
  /** Whether that text is a Markdown file that starts with this section. */
  opensFile?: boolean;
  /** docbuild wrote it. Its ids need no redirects, and its links have their addresses already. */
  isGenerated?: boolean;
}

export interface OptionList {
  type: "options";
  id?: string;
  position?: Position;
  /** What each option's id starts with. */
  idPrefix: string;
  /** In the order of the manual. */
  options: readonly Option[];
  /** Its options can no longer be set, and each description says what to do instead. */
  isRetired?: boolean;
  /** The names of options that can be set and are not shown, where the source tells them. */
  unlisted?: readonly string[][];
  placeOf(option: Option): Place;
}

export type Content = Block | Section | OptionList;

/** A file that is published as it is, at a path that the source chose. */
export type Attachment = { path: string } & ({ file: string; text?: undefined } | { text: string; file?: undefined });

/** What features keep with a book, for their later steps. Each adds its fields by declaration merging. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be merged into
export interface BookData {}

/** All that a source says, in one outline. */
export interface Book {
  /** The kind of source, in words. */
  kind: string;
  root: Section;
  /** All sections in reading order, without groups. */
  sections: Section[];
  lists: { list: OptionList; section: Section }[];
  /** The section that each Markdown file starts with, by its absolute path. */
  files: Map<string, Section>;
  /** The first section of each declared page. */
  pages: Map<string, Section>;
  attachments: Attachment[];
  /** A file in this folder that a link or an image names is published at its own path, as the attachments are. */
  attachmentFolder?: string;
  /** Of two that start at one address, the first holds. */
  forwards: Forward[];
  redirects?: RedirectsFile;
  published: PublishedSite[];
  /** Whether it is a piece of a manual that is not at hand. Its links are then left as they are written. */
  isExcerpt?: boolean;
  /** Whether it is a part of a larger whole, such as NixOS, so that an unknown id is only a warning. */
  isPart?: boolean;
  /** Whether its declared pages are cut only when they are too large to load well. */
  keepsPagesWhole?: boolean;
  data: BookData;
  /** A source of options could not be read, so nobody can tell which names there are. */
  lacksOptions?: boolean;
  /** What stands under every page. */
  footer?: { blocks: Block[]; origin: Origin };
}

export const isBlock = (item: Content): item is Block => item.type !== "section" && item.type !== "options";

export const blocksOf = (section: Section): Block[] => section.content.filter(isBlock);

export const childrenOf = (section: Section): Section[] => section.content.filter((item) => item.type === "section");

/** Those that can be set. `flatMap` is many times slower on lists this long. */
export const optionsOf = ({ lists }: Book): Option[] =>
  ([] as Option[]).concat(...lists.map(({ list }) => (list.isRetired ? [] : list.options)));

/** What a section's heading reads. */
export const headingOf = ({ letter, title }: Section): Inline[] =>
  letter ? [phrase("appendix", text(letter)), text(".\u00a0"), ...title] : title;

/** What a section says, without a function's implementation. */
export const proseBlocksOf = (section: Section): Block[] =>
  blocksOf(section).filter((block) => section.kind !== "function" || block.type !== "div" || block.look !== "folded");

/** How the id of a function starts, as in nixdoc. */
export const FUNCTION_PREFIX = "function-library-";

/** One that docbuild read from Nix code, or that nixdoc wrote as a section of Markdown. */
export const isFunction = ({ kind, id, title }: Section): boolean =>
  kind === "function" ||
  (title.length === 1 && title[0]?.type === "inlineCode" && (id ?? "").startsWith(FUNCTION_PREFIX));

export function addSection(parent: Section, fields: Pick<Section, "kind" | "title"> & Partial<Section>): Section {
  const { page, origin, conventions } = parent;
  const section: Section = { type: "section", content: [], parent, page, origin, conventions, ...fields };
  parent.content.push(section);
  return section;
}

/** A section's content, without its options if the book does without its lists. */
export const shownIn = ({ content }: Section, { lists }: Pick<Book, "lists">): Content[] =>
  lists.length > 0 ? content : content.filter(({ type }) => type !== "options");
