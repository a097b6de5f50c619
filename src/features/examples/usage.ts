// How listings use options: the resolver produces these, and `checkOptions` checks them.
import type { Range } from "../../core/diagnostics/lines.js";
import type { Origin } from "../../core/diagnostics/origin.js";
import type { Section } from "../../core/model/book.js";
import type { Code, Role } from "../../core/model/nodes.js";
import type { Option } from "../../core/model/option.js";
import type { Value } from "./listings/fragment.js";

/** An option name in a listing that the book does not have. */
export interface UnknownName extends Range {
  name: string;
  /**
   * Set if a whole module is missing. With "among few", the book seems to list only its own modules, so the name may be
   * valid elsewhere.
   */
  module?: "among many" | "among few";
  /** Set if the book seems only to add to a module of the host, which may have the name. */
  mayBeOfHost?: boolean;
  /** Set for a key that a free-form option takes, and that is all but the name of an option beside it. */
  isFreeForm?: boolean;
  /** How many parts of the name the book has. */
  before?: number;
  /** Works out what to write instead. */
  remedy(): { successor?: Option; newName?: string; retired?: Option; similar?: string; parent: string };
}

/** A Nix listing or an `{option}` role that uses options. */
export interface Usage {
  node: Code | Role;
  origin: Origin;
  section: Section;
  /** The option whose description or example holds the node. */
  option?: Option;
  unknown: UnknownName[];
  given: { option: Option; value: Value }[];
  /** Whether the listing is a configuration of the book's options, and does not merely share a name with one. */
  isConfiguration: boolean;
}
