import type { Element } from "hast";
import { element } from "../../../core/html/hast.js";

const SETS_STYLE = /^(math|mstyle)$/;

/** Wraps `displaystyle` and `scriptlevel` in `<mstyle>`, since EPUB's MathML 3 does not allow them on every element. */
export function asMathml3(node: Element): Element {
  const children = node.children.map((child) => (child.type === "element" ? asMathml3(child) : child));
  const { displaystyle, scriptlevel, ...own } = node.properties;
  if (SETS_STYLE.test(node.tagName) || (displaystyle ?? scriptlevel) === undefined) return { ...node, children };
  const styled = (content: Element["children"]): Element => element("mstyle", { displaystyle, scriptlevel }, content);
  // An `mtable` does not inherit `displaystyle`, so it keeps the attribute too.
  if (node.tagName === "mtable") return styled([element("mtable", { ...own, displaystyle }, children)]);
  return node.tagName === "mtd"
    ? element("mtd", own, [styled(children)])
    : styled([element(node.tagName, own, children)]);
}
