import { joinLines } from "../../core/common/strings.js";
import type { Block, Inline } from "../../core/model/nodes.js";
import type { Resolution } from "../../core/model/resolution.js";

/** Escapes inline markup only, for text that cannot start a block. */
const escapeInLine = (text: string): string =>
  text.replace(/[\\`*<[\]&~{#|!]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])/g, "\\$&");

export const escapeOnOneLine = (text: string): string => escapeInLine(joinLines(text));

/**
 * A fast path for paragraphs of words, code and links, since mdast-util-to-markdown is slow on thousands of small
 * texts. Returns undefined for anything else. A property test reads its output back.
 */
export function writeOrdinary(blocks: readonly Block[], resolution: Resolution): string | undefined {
  const paragraphs: string[] = [];
  for (const block of blocks) {
    const lines = block.type === "paragraph" ? writeInlines(block.children, resolution) : undefined;
    // Give up on a line that could start another block, or that ends in a space.
    if (!lines || /(?:^|\n)(?![A-Za-z`[(“‘])|\s(?:\n|$)/.test(lines)) return undefined;
    paragraphs.push(lines);
  }
  return paragraphs.join("\n\n");
}

function writeInlines(nodes: readonly Inline[], resolution: Resolution): string | undefined {
  let result = "";
  for (const node of nodes) {
    if (node.type === "text") result += escapeInLine(node.value);
    else if (node.type === "inlineCode" || (node.type === "role" && !resolution.resolvedLinkOf(node).url)) {
      if (!/^[^`\s](?:[^`\n]*[^`\s])?$/.test(node.value) || result.endsWith("`")) return undefined;
      result += `\`${node.value}\``;
    } else {
      if (node.type !== "link" || resolution.resolvedLinkOf(node).isDead || node.title) return undefined;
      const url = resolution.urlOf(node);
      const content = /^[\w:/.#%?=+~@,-]+$/.test(url)
        ? writeInlines(resolution.contentOf(node), resolution)
        : undefined;
      if (content === undefined || content.includes("]")) return undefined;
      result += `[${content}](${url})`;
    }
  }
  return result;
}
