import type { Element } from "hast";
import { element } from "../../../core/html/hast.js";

const SETS_STYLE = /^(math|mstyle)$/;

/** EPUB has MathML 3, in which not every element may set the size of a formula's parts, as it may in browsers. */
export function asMathml3(node: Element): Element {
  const children = node.children.map((child) => (child.type === "element" ? asMathml3(child) : child));
  const { displaystyle, scriptlevel, ...own } = node.properties;
  if (SETS_STYLE.test(node.tagName) || (displaystyle ?? scriptlevel) === undefined) return { ...node, children };
  const styled = (content: Element["children"]): Element => element("mstyle", { displaystyle, scriptlevel }, content);
  // A table sets its cells in text style, unless it says otherwise itself.
  if (node.tagName === "mtable") return styled([element("mtable", { ...own, displaystyle }, children)]);
  return node.tagName === "mtd"
    ? element("mtd", own, [styled(children)])
    : styled([element(node.tagName, own, children)]);
}
