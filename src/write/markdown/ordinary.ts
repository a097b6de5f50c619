import type { Block, Inline } from "../../tree/nodes.js";

/** Text within a line, where only inline markup can bite. */
export const escapeInLine = (text: string): string =>
  text.replace(/[\\`*<[\]&~{#|!]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])/g, "\\$&");

/**
 * The library is slow on thousands of small texts, and most descriptions are paragraphs of words, code and links.
 * This writes those as CommonMark, and declines all else. A property test reads its output back.
 */
export function writeOrdinary(blocks: readonly Block[]): string | undefined {
  const paragraphs: string[] = [];
  for (const block of blocks) {
    const lines = block.type === "paragraph" ? writeInlines(block.children) : undefined;
    // A line that starts in any other way might start a block.
    if (!lines || /(?:^|\n)(?![A-Za-z`[(“‘])|\s(?:\n|$)/.test(lines)) return undefined;
    paragraphs.push(lines);
  }
  return paragraphs.join("\n\n");
}

function writeInlines(nodes: readonly Inline[]): string | undefined {
  let result = "";
  for (const node of nodes) {
    if (node.type === "text") result += escapeInLine(node.value);
    else if (node.type === "inlineCode" || (node.type === "role" && !node.url)) {
      if (!/^[^`\s](?:[^`\n]*[^`\s])?$/.test(node.value) || result.endsWith("`")) return undefined;
      result += `\`${node.value}\``;
    } else {
      const isOrdinary = node.type === "link" && !node.isDead && !node.title && /^[\w:/.#%?=+~@,-]+$/.test(node.url);
      const content = isOrdinary ? writeInlines(node.children) : undefined;
      if (!isOrdinary || content === undefined || content.includes("]")) return undefined;
      result += `[${content}](${node.url})`;
    }
  }
  return result;
}
