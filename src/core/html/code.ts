import type { Range } from "../diagnostics/lines.js";
import type { Code } from "../model/nodes.js";
import type { CodeLink } from "../model/resolution.js";
import { classed, element, type Hast, type HtmlContext, plain } from "./hast.js";
import { highlight } from "./highlight/index.js";
import type { Segment } from "./highlight/segments.js";
import { tipAbout } from "./tips.js";

/** Past this, colour costs more than it gives: a page would grow severalfold, and some grammars are quadratic. */
const LONGEST_HIGHLIGHTED = 30_000;

const SPAN_BYTES = '<span class="hl-"></span>'.length;

const bytesToMark = ({ kind }: Segment): number => (kind ? SPAN_BYTES + kind.length : 0);

/** The most bytes that colour may add to a listing. Pages are cut on this promise, before anything is highlighted. */
export const roomForColour = (code: string): number => (code.length > LONGEST_HIGHLIGHTED ? 0 : 5 * code.length + 200);

function segmentsOf(code: string, lang: string | undefined): Segment[] {
  let room = roomForColour(code);
  if (room === 0) return [{ text: code }];
  const segments = highlight(code, lang);
  // Of a session that is marked only in part, some prompts and some output would be copied.
  const isSession = segments.some(({ kind }) => kind === "prompt");
  if (isSession && segments.reduce((sum, segment) => sum + bytesToMark(segment), 0) > room) return [{ text: code }];
  for (const segment of segments) {
    room -= bytesToMark(segment);
    if (room < 0) segment.kind = undefined;
  }
  return segments;
}

const coloured = ({ text, kind }: Segment): Hast =>
  kind ? element("span", { className: [`hl-${kind}`] }, [plain(text)]) : plain(text);

/** Code with a span around each stretch that has a colour. */
export const highlighted = (code: string, lang: string | undefined): Hast[] => segmentsOf(code, lang).map(coloured);

/** Hands out a listing's segments up to any offset, and cuts one where it must. */
class Cursor {
  #index = 0;
  #at = 0;

  constructor(private readonly segments: Segment[]) {}

  upTo(end: number): Hast[] {
    const taken: Hast[] = [];
    for (let next = this.segments[this.#index]; next && this.#at < end; next = this.segments[this.#index]) {
      const text = next.text.slice(0, end - this.#at);
      taken.push(coloured({ text, kind: next.kind }));
      this.#at += text.length;
      next.text = next.text.slice(text.length);
      if (!next.text) this.#index++;
    }
    return taken;
  }
}

function markedRanges({ value, marked = [] }: Code): Range[] {
  const lines = new Set(marked);
  let offset = 0;
  return value.split("\n").flatMap(({ length }, index) => {
    offset += length + 1;
    return lines.has(index + 1) ? { offset: offset - length - 1, length } : [];
  });
}

/** With its links and its marked lines. Its text stays just as it is. */
function decorated(node: Code, links: CodeLink[], { hrefOf, resolution }: HtmlContext): Hast[] {
  const cursor = new Cursor(segmentsOf(node.value, node.lang ?? undefined));
  let next = 0;
  const linkedUpTo = (end: number): Hast[] => {
    const parts: Hast[][] = [];
    for (let link = links[next]; link && link.offset < end; link = links[++next]) {
      const { to, subject, offset, length } = link;
      const properties = {
        href: typeof to === "string" ? to : hrefOf(to),
        title: subject && tipAbout(subject, resolution),
      };
      parts.push(cursor.upTo(offset), [element("a", properties, cursor.upTo(Math.min(end, offset + length)))]);
    }
    return [...parts.flat(), ...cursor.upTo(end)];
  };
  const stressed = markedRanges(node).flatMap(({ offset, length }) => [
    ...linkedUpTo(offset),
    element("mark", {}, linkedUpTo(offset + length)),
  ]);
  return [...stressed, ...linkedUpTo(node.value.length)];
}

function framed(content: Hast[], lang: string | undefined): Hast {
  // It may scroll, and then the keyboard must reach it.
  return element("pre", { className: ["programlisting"], tabIndex: 0 }, [
    element("code", lang ? classed(`language-${lang}`) : {}, content),
  ]);
}

export const listing = (code: string, lang: string | undefined): Hast => framed(highlighted(code, lang), lang);

export function codeToHast(node: Code, context: HtmlContext): Hast {
  const links = context.resolution.codeLinks.get(node);
  const lang = node.lang ?? undefined;
  return links || node.marked ? framed(decorated(node, links ?? [], context), lang) : listing(node.value, lang);
}
