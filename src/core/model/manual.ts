import type { Origin } from "../diagnostics/origin.js";
import type { Book, OptionList, Section } from "./book.js";
import type { Code, Inline, InlineCode, Role } from "./nodes.js";
import type { Option, ProseField } from "./option.js";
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

/** Where a node is: its section and its source text. */
export interface LinkPlace {
  section: Section;
  origin: Origin;
  /** Set for a node in an option's text, which belongs to a section but is not in that section's file. */
  list?: OptionList;
  option?: Option;
  field?: ProseField;
}

/** A book whose ids are all assigned, which is all that checking addresses needs. */
export interface NamedBook extends Book {
  targets: Targets;
  resolution: Resolution;
}

/** A book with its ids assigned and its links resolved. Every output is made from one. */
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
