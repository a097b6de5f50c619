import type { ElementContent } from "hast";
import rehypeStringify from "rehype-stringify";
import { unified } from "unified";
import type { Node } from "../../tree/nodes.js";
import { BLOCK_HANDLERS } from "./blocks.js";
import type { Convert, Handlers, Hast, HtmlContext } from "./context.js";
import { INLINE_HANDLERS } from "./inlines.js";

const HANDLERS: Handlers<Node> = { ...INLINE_HANDLERS, ...BLOCK_HANDLERS };

// The only raw nodes are our own listings and checkboxes. A user's HTML arrives as sanitised elements.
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

export function writeHtml(nodes: readonly Node[], context: HtmlContext): string {
  return processor.stringify({ type: "root", children: convert(nodes, context) });
}
