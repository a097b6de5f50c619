import type { StateCore, Token } from "markdown-it";
import { contextOf } from "../reading.js";

/** Replaces markdown-it's inline step, to record the current token so that rules can locate their faults. */
export function parseInlines(state: StateCore): void {
  const context = contextOf(state);
  let row: Token | undefined;
  let column = 0;
  for (const token of state.tokens) {
    if (token.type === "tr_open") [row, column] = [token, 0];
    if (token.type !== "inline") continue;
    if (!token.map && row) {
      token.map = row.map;
      token.meta = { column };
      column += token.content.length + 1;
    }
    context.inline = token;
    state.md.inline.parse(token.content, state.md, context, token.children as Token[]);
  }
}
