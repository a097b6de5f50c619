import type { Position } from "unist";
import { compact } from "../common/collections.js";
import { isOneOf } from "../common/strings.js";
import { Lines } from "../diagnostics/lines.js";
import { type Inline, type Paragraph, ROLES, type Root } from "../model/nodes.js";
import { roleValue } from "../model/text.js";

// Matches text that could be markup or be changed by typography. It errs on the side of matching.
const MARKUP = /[^\w ,.\n/:;()?!=%$@'-]|(?:^|\n)[^A-Za-z\n]|^\n| \n| $|[.,?!-]{2}|:::|:\/\/|\((?:c|r|tm)\)/i;
/** An `_` or `'` at the edge of a word. Inside a word, neither starts emphasis or a quotation. */
const EMPHASIS_OR_QUOTE = /[_'](?:(?![A-Za-z\d])|(?<![A-Za-z\d].))/;
/**
 * A one-line code span, with an optional role. Spans with `|` are left to the parser, since they could be in a table.
 */
const CODE = /(?:\{([a-z]+)\})?`(?! )([ -_a-{}~]+)`(?!`)/;
/** A URL that the parser neither unescapes nor encodes. */
const WEB_URL = /https?:\/\/(?!\S*xn--)(?:[a-z\d-]{1,63}\.){1,3}[a-z]{2,20}(?:\/[\w./#?=+~-]*)?/.source;
/** Code, an autolink, or a link whose text is empty or only words. */
const INLINE = new RegExp(
  `${CODE.source}|<(${WEB_URL})>|\\[((?:[A-Za-z\\d][A-Za-z\\d -]*)?)(?<!--[^[]*)\\]\\((${WEB_URL}|#[\\w.-]+)\\)`,
  "g",
);
/** One of those beside a mark, where the fast path cannot treat it as an ordinary word. */
const TOUCHED = /[`>][_']|[_'][`{<[]|\]\([^)]*\)[_'{]|\$\{|!\[/;

const isWords = (text: string): boolean => !MARKUP.test(text) && !EMPHASIS_OR_QUOTE.test(text);

const withApostrophes = (words: string): string => (words.includes("'") ? words.replaceAll("'", "’") : words);

/** The rendered text of a source that is one paragraph without markup. Undefined for any other. */
export const bareWordsOf = (source: string): string | undefined =>
  source && isWords(source) && !/\n\n./.test(source) ? withApostrophes(source.trimEnd()) : undefined;

/**
 * Most option descriptions are plain sentences, perhaps with `code`, roles and links. This reads those without the parser,
 * and declines all others. A property test holds it equal to the parser.
 */
export function readPlainText(source: string): Root | undefined {
  if (!isWords(source.replace(INLINE, "x")) || TOUCHED.test(source)) return undefined;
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
  return {
    type: "root",
    children: compact(paragraphs),
    position: lines.positionOf({ offset: 0, length: source.length }),
  };
}

function readParagraph(written: string, offset: number, lines: Lines): Paragraph | undefined {
  const children: Inline[] = [];
  const first = lines.pointAt(offset);
  let point = first;
  let done = 0;
  const upTo = (index: number): Position => {
    const start = point;
    point = lines.pointAt(offset + index);
    done = index;
    return { start, end: point };
  };
  const addWords = (end: number): void => {
    if (end > done)
      children.push({ type: "text", value: withApostrophes(written.slice(done, end)), position: upTo(end) });
  };
  INLINE.lastIndex = 0;
  for (let found = INLINE.exec(written); found; found = INLINE.exec(written)) {
    const { 1: name, 2: value, 3: autolink, 4: label = autolink, 5: url = autolink } = found;
    addWords(found.index);
    const position = upTo(INLINE.lastIndex);
    if (value === undefined) {
      const at = { offset: offset + found.index + 1, length: label?.length ?? 0 };
      const shown: Inline[] = label ? [{ type: "text", value: label, position: lines.positionOf(at) }] : [];
      children.push({ type: "link", url: url as string, title: undefined, children: shown, position });
    } else if (name === undefined) children.push({ type: "inlineCode", value, position });
    else if (isOneOf(ROLES, name)) children.push({ type: "role", name, value: roleValue(name, value), position });
    else return undefined;
  }
  addWords(written.length);
  return { type: "paragraph", children: compact(children), position: { start: first, end: point } };
}
