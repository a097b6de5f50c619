import type { Formula } from "../model/nodes.js";
import { listing } from "./code.js";
import { element, type Hast, plain } from "./hast.js";
import { typeset } from "./tex.js";

/** MathML, or else the source of a formula that does not parse. */
export function formulaToHast(node: Formula): Hast {
  const { mathml } = typeset(node);
  const isBlock = node.type === "math";
  if (!mathml) return isBlock ? listing(node.value, undefined) : element("code", {}, [plain(node.value)]);
  // A plugin may change its copy.
  const own = structuredClone(mathml);
  if (!isBlock && !node.isDisplay) return own;
  // It may scroll, and then the keyboard must reach it.
  return element(isBlock ? "div" : "span", { className: ["formula"], tabIndex: 0 }, [own]);
}
