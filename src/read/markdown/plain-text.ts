import type { Block } from "../../tree/nodes.js";

// Whatever could be markup, or be changed by typography. Each alternative is wider than the syntax that it stands for.
const MARKUP = /[^\w ,.\n/:;()?!=%$@`-]|(?:^|\n)[^A-Za-z`\n]|^\n| \n| $|[.,?!-]{2}|:::|\((?:c|r|tm)\)|``/i;
const EMPHASIS = /(?:^|[^A-Za-z\d])_|_(?![A-Za-z\d])/;

/**
 * Most option descriptions are plain sentences, perhaps with `code`. This reads those without the parser,
 * and declines all others. A property test holds it equal to the parser.
 */
export function readPlainText(source: string): Block[] | undefined {
  if (MARKUP.test(source) || EMPHASIS.test(source)) return undefined;
  const blocks: Block[] = [];
  for (const lines of source.trimEnd().split(/\n{2,}/)) {
    const pieces = lines.split("`");
    if (pieces.length % 2 === 0) return undefined;
    const children: { type: "text" | "inlineCode"; value: string }[] = [];
    for (const [index, value] of pieces.entries()) {
      if (index % 2 === 1 && /^[ \n]|\n/.test(value)) return undefined;
      if (value) children.push({ type: index % 2 === 1 ? "inlineCode" : "text", value });
    }
    if (children.length > 0) blocks.push({ type: "paragraph", isTight: false, children });
  }
  return blocks;
}
