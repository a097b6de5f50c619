// What resolving learns of listings and of the options that they use.
import type { Range } from "../../core/diagnostics/lines.js";
import type { Origin } from "../../core/diagnostics/origin.js";
import type { Section } from "../../core/model/book.js";
import type { Code, Role } from "../../core/model/nodes.js";
import type { Option } from "../../core/model/option.js";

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
