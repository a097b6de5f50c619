import type { Token } from "../../nix/lexer.js";
import type { Range } from "../diagnostics/lines.js";
import { isNixListing, tokensOf } from "../model/listing.js";
import type { Code } from "../model/nodes.js";
import type { CodeLink } from "../model/resolution.js";
import { classed, element, type Hast, type HtmlContext, plain } from "./hast.js";
import { highlight } from "./highlight/index.js";
import type { Segment } from "./highlight/segments.js";
import { tipAbout } from "./tips.js";

/** A listing this long is data that nobody reads, and its tokens would take a hundred times its size. */
const LONGEST_HIGHLIGHTED = 300_000;

const segmentsOf = (code: string, lang: string | undefined, tokens?: readonly Token[]): Segment[] =>
  code.length > LONGEST_HIGHLIGHTED ? [{ text: code }] : highlight(code, lang, tokens);

const segmentsOfListing = (node: Code): Segment[] =>
  segmentsOf(
    node.value,
    node.lang ?? undefined,
    isNixListing(node) && node.value.length <= LONGEST_HIGHLIGHTED ? tokensOf(node) : undefined,
  );

const coloured = ({ text, kind }: Segment): Hast =>
  kind ? element("span", { className: [`hl-${kind}`] }, [plain(text)]) : plain(text);

/** Code with a span around each stretch that has a colour. */
export const highlighted = (code: string, lang: string | undefined): Hast[] => segmentsOf(code, lang).map(coloured);

/** Hands out a listing's segments up to any offset, and cuts one where it must. */
class Cursor {
  #index = 0;
  #at = 0;
  /** Where the current segment starts. */
  #start = 0;

  constructor(private readonly segments: readonly Segment[]) {}

  upTo(end: number): Hast[] {
    const taken: Hast[] = [];
    for (let next = this.segments[this.#index]; next && this.#at < end; next = this.segments[this.#index]) {
      const text = next.text.slice(this.#at - this.#start, end - this.#start);
      taken.push(coloured({ text, kind: next.kind }));
      this.#at += text.length;
      if (this.#at < this.#start + next.text.length) break;
      this.#start = this.#at;
      this.#index++;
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
  const cursor = new Cursor(segmentsOfListing(node));
  let next = 0;
  const linkedUpTo = (end: number): Hast[] => {
    const parts: Hast[][] = [];
    for (let link = links[next]; link && link.offset < end; link = links[++next]) {
      const { to, subject, offset, length } = link;
      const properties = {
        href: typeof to === "string" ? to : hrefOf(to),
        title: subject && tipAbout(resolution, subject),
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
  return framed(
    links || node.marked ? decorated(node, links ?? [], context) : segmentsOfListing(node).map(coloured),
    lang,
  );
}
