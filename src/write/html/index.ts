import type { ElementContent } from "hast";
import rehypeStringify from "rehype-stringify";
import { unified } from "unified";
import type { Node } from "../../tree/nodes.js";
import { BLOCK_HANDLERS } from "./blocks.js";
import { codeSpan } from "./code.js";
import type { Convert, Handlers, Hast, HtmlContext } from "./context.js";
import { INLINE_HANDLERS } from "./inlines.js";
import { escapeHtml } from "./markup.js";

const HANDLERS: Handlers<Node> = { ...INLINE_HANDLERS, ...BLOCK_HANDLERS };

// Raw nodes are only ever of our own making. A user's HTML arrives as sanitised elements.
const processor = unified()
  .use(rehypeStringify, { allowDangerousHtml: true, closeSelfClosing: true, tightSelfClosing: true })
  .freeze();

const convert: Convert = (nodes, context) => {
  const result: ElementContent[] = [];
  for (const node of nodes) {
    const handler = HANDLERS[node.type] as (node: Node, context: HtmlContext, convert: Convert) => Hast;
    const hast = handler(node, context, convert);
    if (Array.isArray(hast)) for (const item of hast) result.push(item);
    else result.push(hast);
  }
  return result;
};

export const writeThroughHast = (nodes: readonly Node[], context: HtmlContext): string =>
  processor.stringify({ type: "root", children: convert(nodes, context) });

/** Most descriptions are paragraphs of words and code, and need no hast. A property test holds the two ways equal. */
function writePlainParagraphs(nodes: readonly Node[], { style }: HtmlContext): string | undefined {
  let result = "";
  for (const node of nodes) {
    if (node.type !== "paragraph" || node.isTight) return undefined;
    result += "<p>";
    for (const child of node.children) {
      if (child.type !== "text" && child.type !== "inlineCode") return undefined;
      result += child.type === "text" ? escapeHtml(child.value) : codeSpan(child.value, style);
    }
    result += "</p>";
  }
  return result;
}

export const writeHtml = (nodes: readonly Node[], context: HtmlContext): string =>
  writePlainParagraphs(nodes, context) ?? writeThroughHast(nodes, context);
