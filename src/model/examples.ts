// What resolving learns of listings and of the options that they use.
import type { Range } from "../diagnostics/lines.js";
import type { Origin } from "../diagnostics/origin.js";
import type { Section } from "./book.js";
import type { Code, Role } from "./nodes.js";
import type { Option } from "./option.js";
import type { Address } from "./resolution.js";

/** A stretch of a listing that names an option or a function. */
export interface CodeLink extends Range {
  /** In this book, or else in another. */
  to: Address | string;
  subject?: Option | Section;
}

/** A literal that a listing gives to an option. */
export interface GivenValue extends Range {
  type: "boolean" | "integer" | "float" | "string" | "list";
  /** Absent for a list, and for a string with something computed in it. */
  text?: string;
  items?: (GivenValue | { type: "set" | "several" | "declaration" | "other" })[];
}

/** A name that the book should have, and has not. */
export interface UnknownName extends Range {
  name: string;
  /** If a whole module is missing: whether the book has all of that kind, as it seems, or only its own. */
  module?: "among many" | "among few";
  /** Works out what to write instead. */
  remedy(): { successor?: Option; retired?: Option; similar?: string; parent: string };
}

/** A Nix listing or an `{option}` role that uses options. */
export interface Usage {
  node: Code | Role;
  origin: Origin;
  section: Section;
  /** Whose text it is in. */
  option?: Option;
  unknown: UnknownName[];
  given: { option: Option; value: GivenValue }[];
}
