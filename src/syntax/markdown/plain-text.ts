import { Lines } from "../../diagnostics/lines.js";
import type { InlineCode, Paragraph, Root, Text } from "../../model/nodes.js";

// Whatever could be markup, or be changed by typography. Each alternative is wider than the syntax that it stands for.
const MARKUP = /[^\w ,.\n/:;()?!=%$@`-]|(?:^|\n)[^A-Za-z`\n]|^\n| \n| $|[.,?!-]{2}|:::|:\/\/|\((?:c|r|tm)\)|``/i;
const EMPHASIS = /(?:^|[^A-Za-z\d])_|_(?![A-Za-z\d])/;

/**
 * Most option descriptions are plain sentences, perhaps with `code`. This reads those without the parser,
 * and declines all others. A property test holds it equal to the parser.
 */
export function readPlainText(source: string): Root | undefined {
  if (MARKUP.test(source) || EMPHASIS.test(source)) return undefined;
  const lines = new Lines(source);
  const paragraphs: Paragraph[] = [];
  for (let offset = 0; offset < source.length; ) {
    const blank = source.indexOf("\n\n", offset);
    const written = source.slice(offset, blank < 0 ? undefined : blank).trimEnd();
    const read = readParagraph(written, offset, lines);
    if (!read) return undefined;
    paragraphs.push(read);
    for (offset += written.length; source[offset] === "\n"; ) offset++;
  }
  return { type: "root", children: paragraphs, position: lines.positionOf({ offset: 0, length: source.length }) };
}

function readParagraph(written: string, offset: number, lines: Lines): Paragraph | undefined {
  const position = lines.positionOf({ offset, length: written.length });
  if (!written.includes("`"))
    return { type: "paragraph", children: [{ type: "text", value: written, position }], position };
  const pieces = written.split("`");
  if (pieces.length % 2 === 0) return undefined;
  const children: (Text | InlineCode)[] = [];
  let { start } = position;
  for (const [index, value] of pieces.entries()) {
    const isCode = index % 2 === 1;
    if (isCode && /^[ \n]|\n/.test(value)) return undefined;
    const end = lines.pointAt((start.offset as number) + value.length + (isCode ? 2 : 0));
    if (value) children.push({ type: isCode ? "inlineCode" : "text", value, position: { start, end } });
    start = end;
  }
  return { type: "paragraph", children, position };
}
