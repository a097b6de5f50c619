import type { Node } from "../model/nodes.js";
import { walk } from "../model/walk.js";

/** The classes that keep a table's cell wide enough for its words. CSS cannot select by the length of a text. */
export function proseClasses({ children }: { children: Node[] }): string[] | undefined {
  let length = 0;
  walk(children, (node) => {
    if (node.type === "text" || (node.type === "role" && node.name === "command")) length += node.value.length;
  });
  if (length > 100) return ["prose", "lengthy"];
  return length > 20 ? ["prose"] : undefined;
}
