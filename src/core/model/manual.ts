import type { Origin } from "../diagnostics/origin.js";
import type { Book, OptionList, Section } from "./book.js";
import type { Code, Inline, InlineCode, Role } from "./nodes.js";
import type { Option } from "./option.js";
import type { Resolution } from "./resolution.js";
import type { Targets } from "./targets.js";

/** An id in another manual. */
export interface ExternalTarget {
  url: string;
  /** Its label as text. */
  name: string;
  label: Inline[];
  isOption: boolean;
}

/** The text that a node stands in. */
export interface LinkPlace {
  section: Section;
  origin: Origin;
  /** If it is an option's text, which has a section but is not of its file. */
  list?: OptionList;
  option?: Option;
}

/** A book whose ids are all known. That is as far as a check of addresses needs to go. */
export interface NamedBook extends Book {
  targets: Targets;
  resolution: Resolution;
}

/** A book whose ids are given out and whose links lead somewhere. Every output is a function of one. */
export interface Manual extends NamedBook {
  /** The images and linked files: the source file of each path in the output. */
  media: ReadonlyMap<string, string>;
  externals: ReadonlyMap<string, ExternalTarget>;
  /** The listings, `{option}` roles and dotted names in code, in which a feature may find options and functions. */
  code: readonly { node: Code | InlineCode | Role; place: LinkPlace }[];
}

/** The source file of each path in the output that is a plain copy. */
export const copiesOf = ({ attachments, media }: Manual): Map<string, string> =>
  new Map([...attachments.flatMap(({ path, file }) => (file ? [[path, file] as const] : [])), ...media]);
