import type { Inline, Node } from "../../tree/nodes.js";
import { codeSpan } from "./code.js";
import type { HtmlContext } from "./context.js";
import { escapeHtml } from "./markup.js";

const ORDINARY_HREF = /^(?:https?:\/\/)?[\w./#%?=+~-]+$/;

/** Most of a manual is paragraphs of words, code and links. This writes those without hast, and declines all else. */
export function writeOrdinary(node: Node, context: HtmlContext): string | undefined {
  if (node.type !== "paragraph" || context.isInLink) return undefined;
  const content = writeInlines(node.children, context, false);
  return content === undefined || (node.isTight && context.style === "theme") ? content : `<p>${content}</p>`;
}

function writeInlines(nodes: readonly Inline[], context: HtmlContext, isInLink: boolean): string | undefined {
  let result = "";
  for (const node of nodes) {
    if (node.type === "text") result += escapeHtml(node.value);
    else if (node.type === "inlineCode") result += codeSpan(node.value, context.style);
    else if (node.type !== "link" || isInLink || node.isDead || node.title !== undefined) return undefined;
    else {
      const href = node.address ? context.hrefOf(node.address) : node.url;
      const content = ORDINARY_HREF.test(href) ? writeInlines(node.children, context, true) : undefined;
      if (content === undefined) return undefined;
      result += `<a ${node.isLabelled ? 'class="xref" ' : ""}href="${href}">${content}</a>`;
    }
  }
  return result;
}
