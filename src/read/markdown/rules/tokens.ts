import type { StateBlock } from "markdown-it";
import { lineRangeIn } from "../reading.js";

/** Text that the inline rules read later. */
export function pushInline(state: StateBlock, content: string, lines: [first: number, end: number]): void {
  const token = state.push("inline", "", 0);
  token.content = content;
  token.map = lines;
  token.children = [];
}

/** An id for the block that follows. */
export function pushTarget(state: StateBlock, id: string, line: number): void {
  state.push("target", "", 0).meta = { id, at: lineRangeIn(state, line) };
}
