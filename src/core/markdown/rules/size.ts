// A short text can stand for a huge tree. These rules refuse it before it fills the memory.

import type { MarkdownIt, StateBlock, Token } from "markdown-it";
import { LIMITS } from "../../common/limits.js";
import { contextOf, lineRangeIn, type ParseContext } from "../reading.js";

/** Thrown to abort parsing when the markup limit is passed. `line` counts from 0. */
export class TooMuchMarkup extends Error {
  constructor(readonly line: number) {
    super();
  }
}

const isSpent = (context: ParseContext): boolean => ++context.markupCount > context.markupLimit;

export function markupLimit(md: MarkdownIt): void {
  md.block.State = class extends md.block.State {
    override push(type: string, tag: string, nesting: Token["nesting"]): Token {
      if (isSpent(contextOf(this))) throw new TooMuchMarkup(this.line);
      return super.push(type, tag, nesting);
    }
  };
  md.inline.State = class extends md.inline.State {
    override push(type: string, tag: string, nesting: Token["nesting"]): Token {
      const context = contextOf(this);
      if (isSpent(context)) throw new TooMuchMarkup(context.inline?.map?.[0] ?? 0);
      return super.push(type, tag, nesting);
    }
  };
}

/**
 * Limits the empty cells that pad short table rows. A written cell takes a character, so the text's length bounds the
 * real ones.
 */
export function cellLimit(md: MarkdownIt): void {
  const [table] = md.block.ruler.getRules("");
  const limited = (state: StateBlock, line: number, endLine: number, silent: boolean): boolean => {
    const context = contextOf(state);
    const limit = state.src.length + LIMITS.spareCells;
    const start = state.tokens.length;
    if (context.cellCount > limit || !table?.(state, line, endLine, silent)) return false;
    for (let index = start; index < state.tokens.length; index++)
      if (state.tokens[index]?.type === "inline") context.cellCount++;
    if (context.cellCount <= limit) return true;
    const message = "filling up the short rows of this table makes too many empty cells, so from here tables are text";
    const hint = "give each row as many cells as the head has, or the head fewer columns";
    context.fault("limit-exceeded", message, lineRangeIn(state, line), hint);
    state.tokens.length = start;
    state.line = line;
    return false;
  };
  md.block.ruler.at("table", limited, { alt: ["paragraph", "reference"] });
}
