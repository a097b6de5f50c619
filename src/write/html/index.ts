import type { ElementContent } from "hast";
import rehypeStringify from "rehype-stringify";
import { unified } from "unified";
import type { Node } from "../../tree/nodes.js";
import { append } from "../../tree/walk.js";
import { BLOCK_HANDLERS } from "./blocks.js";
import { type Convert, type Handlers, type Hast, type HtmlContext, raw } from "./context.js";
import { INLINE_HANDLERS } from "./inlines.js";
import { writeOrdinary } from "./ordinary.js";

const HANDLERS: Handlers<Node> = { ...INLINE_HANDLERS, ...BLOCK_HANDLERS };

// Raw nodes are only ever of our own making. A user's HTML arrives as sanitised elements.
const processor = unified()
  .use(rehypeStringify, { allowDangerousHtml: true, closeSelfClosing: true, tightSelfClosing: true })
  .freeze();

function converter(takesShortcut: boolean): Convert {
  const convert: Convert = (nodes, context) => {
    const result: ElementContent[] = [];
    for (const node of nodes) {
      const written = takesShortcut ? writeOrdinary(node, context) : undefined;
      const handler = HANDLERS[node.type] as (node: Node, context: HtmlContext, convert: Convert) => Hast;
      const hast = written === undefined ? handler(node, context, convert) : raw(written);
      if (Array.isArray(hast)) append(result, hast);
      else result.push(hast);
    }
    return result;
  };
  return convert;
}

const convert = converter(true);

export function writeHtml(nodes: readonly Node[], context: HtmlContext): string {
  const children = convert(nodes, context);
  const written = children as { type: string; value?: string }[];
  if (written.every(({ type }) => type === "raw")) return written.map(({ value }) => value).join("");
  return processor.stringify({ type: "root", children });
}

/** The same without the shortcut for ordinary paragraphs. A property test holds the two equal. */
export const writeThroughHast = (nodes: readonly Node[], context: HtmlContext): string =>
  processor.stringify({ type: "root", children: converter(false)(nodes, context) });
