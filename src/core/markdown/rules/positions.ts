// markdown-it knows only the lines of its blocks. This makes each token remember where the parser stood.

import type { MarkdownIt, StateBlock, StateInline, Token } from "markdown-it";
import { lineStart } from "../reading.js";

/** A token with offsets: in the whole text for a block, and in its block's text for an inline token. */
export interface PlacedToken extends Token {
  from?: number;
  /** The end offset. The last token of an inline text has none. */
  to?: number;
}

export function recordPositions(md: MarkdownIt): void {
  class InlineState extends md.inline.State {
    #last?: PlacedToken;
    #lastPos = -1;

    /**
     * Records where the last token ends. That is only known later, since a rule advances `pos` after pushing its
     * tokens.
     */
    endLastToken(): void {
      if (this.#last) this.#last.to ??= this.pos;
    }

    override push(type: string, tag: string, nesting: Token["nesting"]): Token {
      const last = this.#last;
      const token: PlacedToken = super.push(type, tag, nesting);
      // Each `*` of a run is its own token, and all are pushed at the same `pos`, so each starts after the previous
      // one.
      const continuesRun = last?.type === "text" && type === "text" && this.#lastPos === this.pos;
      this.endLastToken();
      token.from = continuesRun ? (last.from as number) + last.content.length : this.pos;
      token.to = undefined;
      this.#last = token;
      this.#lastPos = this.pos;
      return token;
    }
  }

  class BlockState extends md.block.State {
    blockStart = 0;

    override push(type: string, tag: string, nesting: Token["nesting"]): Token {
      const token: PlacedToken = super.push(type, tag, nesting);
      token.from = type === "list_item_open" ? lineStart(this, this.line) : this.blockStart;
      return token;
    }
  }

  md.inline.State = InlineState;
  md.block.State = BlockState;
  md.inline.ruler.before("text", "end_last_token", (state: StateInline, silent: boolean) => {
    if (!silent) (state as InlineState).endLastToken();
    return false;
  });
  md.block.ruler.before("table", "note_block_start", (state: StateBlock, line: number) => {
    (state as BlockState).blockStart = lineStart(state, line);
    return false;
  });
}
