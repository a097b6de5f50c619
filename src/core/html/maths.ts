import type { Formula } from "../model/nodes.js";
import { listing } from "./code.js";
import { element, type Hast, plain } from "./hast.js";
import { typeset } from "./tex.js";

/** MathML, or else the source of a formula that does not parse. */
export function formulaToHast(node: Formula): Hast {
  const { mathml } = typeset(node);
  const isBlock = node.type === "math";
  if (!mathml) return isBlock ? listing(node.value, undefined) : element("code", {}, [plain(node.value)]);
  // The MathML is cached, so it is cloned in case a plugin changes it.
  const own = structuredClone(mathml);
  if (!isBlock && !node.isDisplay) return own;
  // A display formula may scroll, so it must be focusable by keyboard.
  return element(isBlock ? "div" : "span", { className: ["formula"], tabIndex: 0 }, [own]);
}
