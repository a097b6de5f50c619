// What the rules for divs, directives and code fences hand to each other.
import type { Range } from "../../diagnostics/lines.js";
import type { Attributes } from "../attributes.js";

export interface Directive {
  name: string;
  argument: string;
  options: Map<string, string>;
  /** The line of each option. */
  optionLines?: Map<string, number>;
}

/** Line numbers: the opening fence, the first line of the content, and the one after the last. */
export interface FencedLines {
  opener: number;
  firstLine: number;
  end: number;
}

/**
 * Fences are flat tokens that this rule pairs up, and the tree builder nests. So a `:::` in a code block is never
 * seen, and where an unclosed div ends can be decided once it is known to be unclosed.
 */
export interface OpenDiv extends Attributes {
  fenceLength: number;
  at: Range;
  directive?: Directive;
  isClosed: boolean;
  /** The line after its closing fence. */
  endLine?: number;
}
