// The types that the rules for divs, directives and code fences share.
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
 * A div that has been opened. Fences are flat tokens that the div rule pairs and the tree builder nests, so a `:::` in
 * a code block is never seen, and the end of an unclosed div can be chosen afterwards.
 */
export interface OpenDiv extends Attributes {
  fenceLength: number;
  at: Range;
  directive?: Directive;
  isClosed: boolean;
  /** The line after its closing fence. */
  endLine?: number;
}
