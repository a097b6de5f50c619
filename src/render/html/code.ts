import { highlight } from "../highlight/index.js";
import type { Segment } from "../highlight/segments.js";
import { classed, element, type Hast, plain } from "./hast.js";

/** Past this, colour costs more than it gives: a page would grow severalfold, and some grammars are quadratic. */
const LONGEST_HIGHLIGHTED = 30_000;

const SPAN_BYTES = '<span class="hl-"></span>'.length;

const bytesToMark = ({ kind }: Segment): number => (kind ? SPAN_BYTES + kind.length : 0);

/** The most bytes that colour may add to a listing. Pages are cut on this promise, before anything is highlighted. */
export const roomForColour = (code: string): number => (code.length > LONGEST_HIGHLIGHTED ? 0 : 5 * code.length + 200);

/** Code with a span around each stretch that has a colour. */
export function highlighted(code: string, lang: string | undefined): Hast[] {
  let room = roomForColour(code);
  if (room === 0) return [plain(code)];
  const segments = highlight(code, lang);
  // Of a session that is marked only in part, some prompts and some output would be copied.
  const isSession = segments.some(({ kind }) => kind === "prompt");
  if (isSession && segments.reduce((sum, segment) => sum + bytesToMark(segment), 0) > room) return [plain(code)];
  return segments.map((segment) => {
    const { text, kind } = segment;
    room -= bytesToMark(segment);
    return kind && room >= 0 ? element("span", { className: [`hl-${kind}`] }, [plain(text)]) : plain(text);
  });
}

export function listing(code: string, lang: string | undefined): Hast {
  const content = element("code", lang ? classed(`language-${lang}`) : {}, highlighted(code, lang));
  // It may scroll, and then the keyboard must reach it.
  return element("pre", { className: ["programlisting"], tabIndex: 0 }, [content]);
}
