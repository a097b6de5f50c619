import type { StateBlock } from "markdown-it";
import { anchor, type Root } from "../../model/nodes.js";
import { linePosition } from "../reading.js";

/** Pushes an inline token, whose content the inline rules parse later. */
export function pushInline(state: StateBlock, content: string, lines: [first: number, end: number]): void {
  const token = state.push("inline", "", 0);
  token.content = content;
  token.map = lines;
  token.children = [];
}

/** Pushes a token that carries a finished node to the tree builder. */
export function pushNode(state: StateBlock, node: Root["children"][number], lines: [first: number, end: number]): void {
  const token = state.push("node", "", 0);
  token.meta = { node };
  token.map = lines;
}

/** Pushes an id for the block that follows. */
export function pushTarget(state: StateBlock, id: string, line: number): void {
  state.push("target", "", 0).meta = { node: anchor(id, linePosition(state, line)) };
}
