import type { StateBlock } from "markdown-it";
import { anchor, type Root } from "../../model/nodes.js";
import { linePosition } from "../reading.js";

/** Text that the inline rules read later. */
export function pushInline(state: StateBlock, content: string, lines: [first: number, end: number]): void {
  const token = state.push("inline", "", 0);
  token.content = content;
  token.map = lines;
  token.children = [];
}

/** A block that a rule has read to its end. */
export function pushNode(state: StateBlock, node: Root["children"][number], lines: [first: number, end: number]): void {
  const token = state.push("node", "", 0);
  token.meta = { node };
  token.map = lines;
}

/** An id for the block that follows. */
export function pushTarget(state: StateBlock, id: string, line: number): void {
  state.push("target", "", 0).meta = { node: anchor(id, linePosition(state, line)) };
}
