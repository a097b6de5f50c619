import type { Block, Inline } from "../../core/model/nodes.js";
import type { Resolution } from "../../core/model/resolution.js";

/** Text within a line, where only inline markup can bite. */
const escapeInLine = (text: string): string =>
  text.replace(/[\\`*<[\]&~{#|!]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])/g, "\\$&");

export const escapeOnOneLine = (text: string): string =>
  escapeInLine(text.includes("\n") ? text.replace(/\s*\n\s*/g, " ") : text);

/**
 * The library is slow on thousands of small texts, and most descriptions are paragraphs of words, code and links.
 * This writes those as CommonMark, and declines all else. A property test reads its output back.
 */
export function writeOrdinary(blocks: readonly Block[], resolution: Resolution): string | undefined {
  const paragraphs: string[] = [];
  for (const block of blocks) {
    const lines = block.type === "paragraph" ? writeInlines(block.children, resolution) : undefined;
    // A line that starts in any other way might start a block.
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
