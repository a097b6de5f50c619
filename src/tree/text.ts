import type { Exhibit, HtmlElement, Inline, Node } from "./nodes.js";
import type { Holder } from "./walk.js";

const INLINE_TYPES = new Set<Node["type"]>([
  "text",
  "inlineCode",
  "emphasis",
  "strong",
  "delete",
  "break",
  "link",
  "image",
  "span",
  "role",
  "footnoteReference",
]);

/** Raw HTML can stand in a line or between blocks, and does not count. */
export const isInline = (node: Node): node is Exclude<Inline, HtmlElement> => INLINE_TYPES.has(node.type);

/** The words of some nodes, with a line break after each block. */
export function textOf(nodes: readonly Node[]): string {
  let result = "";
  for (const node of nodes) {
    if (node.type === "text" || node.type === "inlineCode") {
      result += node.value;
      continue;
    }
    const { caption, value, children } = node as Holder;
    if (caption) result += `${textOf(caption)}\n`;
    if (value !== undefined) result += value;
    else if (children) result += textOf(children);
    else if (node.type === "image") result += node.alt;
    if (node.type === "break" || (!isInline(node) && node.type !== "htmlElement")) result += "\n";
  }
  return result;
}

/** The words of some nodes on one line. */
export const lineOf = (nodes: readonly Node[]): string =>
  textOf(nodes)
    .replace(/[ \t\n]{2,}|[\t\n]/g, " ")
    .trim();

export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** "Example 3", "Figure 1". */
export const exhibitName = ({ type, number }: Exhibit): string =>
  number === undefined ? capitalised(type) : `${capitalised(type)} ${number}`;

export const plural = (count: number, noun: string): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;

export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
