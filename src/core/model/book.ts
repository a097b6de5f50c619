import type { Position } from "unist";
import type { RedirectsFile } from "../addresses/redirects-file.js";
import type { Range } from "../diagnostics/lines.js";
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
  /** A label that exists only in the sidebar, and has neither heading nor id. */
  | "group"
  | "function";

/** A heading with all the content under it. A feature adds its own fields by declaration merging. */
export interface Section {
  type: "section";
  kind: SectionKind;
  /** The id written in the source, if any. The final id is in the manual's `targets`. */
  id?: string;
  title: Inline[];
  /** The heading's text before typography and emoji. See `Heading.typed`. */
  typed?: string;
  /** The id that the source's dialect gives the heading. See `Heading.slug`. */
  slug?: string;
  /** The page's `<title>`, if the source sets one. */
  documentTitle?: string;
  subtitle?: Inline[];
  /** The name in the sidebar, if it differs from the title. */
  label?: string;
  /** The description in the file's front matter. */
  description?: string;
  /** The `keywords` in the file's front matter, which the search finds the section by. */
  keywords?: string[];
  /** An appendix's letter. */
  letter?: string;
  /** Whether a group starts expanded in the sidebar. */
  isOpen?: boolean;
  /** A function's other names. */
  aliases?: string[];
  content: Content[];
  parent?: Section;
  /** The declared page. */
  page: string;
  /** The source text of the section's title and its own blocks. */
  origin: Origin;
  conventions: Conventions;
  /** The position of the heading, if there is one. */
  position?: Position;
  /** Whether `origin` is a Markdown file that starts with this section. */
  opensFile?: boolean;
  /** Whether docbuild generated the section. If so, its ids need no redirects and its links are already resolved. */
  isGenerated?: boolean;
}

export interface OptionList {
  type: "options";
  id?: string;
  position?: Position;
  /** What each option's id starts with. */
  idPrefix: string;
  /** In the order of the manual, without those that an earlier list has. */
  options: readonly Option[];
  /** The options with copies of those that an earlier list has, if there are any. */
  shown?: readonly Option[];
  isFromModules?: boolean;
  /** Whether these options were removed. Each description then says what to do instead. */
  isRetired?: boolean;
  /** The names of options that can be set and are not shown, where the source tells them. */
  unlisted?: readonly string[][];
  /** Where an option is declared, or a range in one of its fields. */
  placeOf(option: Option, inside?: { field: string; at: Range }): Place;
  /** Whether only the modules of another project declare the option. */
  isForeign(option: Option): boolean;
  /** The places under which users also write these options, as `mounted-at` gives them. */
  mountedAt?: readonly string[];
  /** The path that `name-prefix` put before each name. */
  namePrefix?: string;
}

export type Content = Block | Section | OptionList;

/** A file that is published as it is, at a path that the source chose. */
export type Attachment = { path: string } & ({ file: string; text?: undefined } | { text: string; file?: undefined });

/** Data that features store on a book for their later steps. Each adds its fields by declaration merging. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be merged into
export interface BookData {}

/**
 * The ids that a tool gives to the headings of one page's options, where `taken` has the ids of its other headings. Each
 * list has an id for each name, and there are several lists if the ids depend on how the names were escaped.
 */
export type OptionSlugs = (names: readonly string[], taken: ReadonlySet<string>) => string[][];

/** The whole content of a source, as one tree of sections. */
export interface Book {
  /** The kind of source, in words. */
  kind: string;
  /** Lines that say what was found and what was left out, from a source that finds its content by itself. */
  summary: string[];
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
  /** If two forwards start at the same address, the first wins. */
  forwards: Forward[];
  redirects?: RedirectsFile;
  published: PublishedSite[];
  /** Whether the book is an excerpt of a manual that is not available. Its links are then left as written. */
  isExcerpt?: boolean;
  /** Whether the book is part of a larger manual, such as that of NixOS. An unknown id is then only a warning. */
  isPart?: boolean;
  /** The size up to which a declared page is never split, where another tool has published it whole. */
  largestWholePage?: number;
  /** The ids in another tool's pages that belong to its theme, and so are no addresses. */
  themeIds?: RegExp;
  /** Set if another tool has published the book, with a heading for each option. */
  optionSlugs?: OptionSlugs;
  data: BookData;
  /** Whether a source of options could not be read, which leaves the set of option names incomplete. */
  lacksOptions?: boolean;
  /** The footer of every page. */
  footer?: { blocks: Block[]; origin: Origin };
}

export const isBlock = (item: Content): item is Block => item.type !== "section" && item.type !== "options";

export const blocksOf = (section: Section): Block[] => section.content.filter(isBlock);

export const childrenOf = (section: Section): Section[] => section.content.filter((item) => item.type === "section");

/** All options but the retired ones. It uses `concat`, since `flatMap` is many times slower on lists this long. */
export const optionsOf = ({ lists }: Book): Option[] =>
  ([] as Option[]).concat(...lists.map(({ list }) => (list.isRetired ? [] : list.options)));

export const shownOptionsOf = ({ shown, options }: OptionList): readonly Option[] => shown ?? options;

/** A section's title, preceded by "Appendix A." or the like if it is an appendix. */
export const headingOf = ({ letter, title }: Section): Inline[] =>
  letter ? [phrase("appendix", text(letter)), text(".\u00a0"), ...title] : title;

/** A section's blocks, without a function's implementation. */
export const proseBlocksOf = (section: Section): Block[] =>
  blocksOf(section).filter((block) => section.kind !== "function" || block.type !== "div" || block.look !== "folded");

/** How the id of a function starts, as in nixdoc. */
export const FUNCTION_PREFIX = "function-library-";

/** Whether a section documents a function, either read from Nix code or written as Markdown by nixdoc. */
export const isFunction = ({ kind, id, title }: Section): boolean =>
  kind === "function" ||
  (title.length === 1 && title[0]?.type === "inlineCode" && (id ?? "").startsWith(FUNCTION_PREFIX));

export function addSection(parent: Section, fields: Pick<Section, "kind" | "title"> & Partial<Section>): Section {
  const { page, origin, conventions } = parent;
  const section: Section = { type: "section", content: [], parent, page, origin, conventions, ...fields };
  parent.content.push(section);
  return section;
}

/** A section's content, without option lists if the book's `lists` is empty. */
export const shownIn = ({ content }: Section, { lists }: Pick<Book, "lists">): Content[] =>
  lists.length > 0 ? content : content.filter(({ type }) => type !== "options");
