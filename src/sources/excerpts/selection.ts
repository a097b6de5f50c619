// Picks lines of a file. Each keeps its place, so that a fault in it is still reported where it is written.

import { plural } from "../../common/strings.js";
import { DerivedText, displayPath, type Origin, type TextOrigin } from "../../diagnostics/origin.js";
import { chooseFrom } from "../../diagnostics/suggest.js";
import { LINE_LIST_HINT, numbersIn, parseLineList, reachesPast } from "../../syntax/markdown/line-list.js";

/** Without its line break. `offset` is where its text starts in the file. */
export interface Line {
  text: string;
  offset: number;
}

/** Why lines cannot be picked. */
export interface Refusal {
  message: string;
  hint: string;
}

export type Selection = Line[] | Refusal;

export const isRefusal = (result: object): result is Refusal => "hint" in result;

export function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  let offset = 0;
  for (const line of text.split("\n")) {
    if (offset < text.length) lines.push({ text: line, offset });
    offset += line.length + 1;
  }
  return lines;
}

/** By a list such as `1,3,5-10,20-`. `file` is only for the refusal. */
export function selectNumbered(lines: readonly Line[], list: string, file: string): Selection {
  const spans = parseLineList(list);
  if (!spans) return { message: `"${list}" is no list of lines`, hint: LINE_LIST_HINT };
  if (!reachesPast(spans, lines.length)) return numbersIn(spans, lines.length).map((at) => lines[at - 1] as Line);
  return {
    message: `the lines "${list}" reach past the end of ${displayPath(file)}`,
    hint: `there ${lines.length === 1 ? "is" : "are"} ${plural(lines.length, "line")} to choose from`,
  };
}

const ANCHOR = /\bANCHOR(_END)?:\s*([\p{L}\p{M}\p{N}_]+(?:[.-]+[\p{L}\p{M}\p{N}_]+)*)/u;

/** What stands between `ANCHOR: name` and `ANCHOR_END: name`, without the marks of other regions. */
export function selectRegion(lines: readonly Line[], name: string, file: string): Selection {
  const anchors = lines.map(({ text }) => ANCHOR.exec(text));
  const start = anchors.findIndex((anchor) => anchor?.[2] === name && !anchor[1]);
  if (start < 0) {
    const names = [...new Set(anchors.flatMap((anchor) => (anchor && !anchor[1] ? [anchor[2] as string] : [])))];
    const howToMark = `put comments "ANCHOR: ${name}" and "ANCHOR_END: ${name}" around it in that file`;
    return {
      message: `${displayPath(file)} has no region "${name}"`,
      hint: names.length > 0 ? chooseFrom(name, names) : howToMark,
    };
  }
  const end = anchors.findIndex((anchor, index) => index > start && anchor?.[2] === name && anchor[1]);
  if (end >= 0) return lines.filter((_, index) => index > start && index < end && !anchors[index]);
  return {
    message: `the region "${name}", which starts at ${displayPath(file)}:${start + 1}, never ends`,
    hint: `add a comment "ANCHOR_END: ${name}" after it`,
  };
}

export type Boundary = "start-after" | "start-at" | "end-before" | "end-at";

/** Cuts at the first line that holds some words. */
export function selectByWords(lines: readonly Line[], boundary: Boundary, words: string, file: string): Selection {
  // As in Sphinx, so that the same words can start a part and end it.
  const from = boundary === "end-before" ? 1 : 0;
  const found = lines.findIndex(({ text }, index) => index >= from && text.includes(words));
  if (found < 0) return missingWords(boundary, words, file);
  const cut = boundary === "start-after" || boundary === "end-at" ? found + 1 : found;
  return boundary.startsWith("start") ? lines.slice(cut) : lines.slice(0, cut);
}

export const missingWords = (boundary: Boundary, words: string, file: string): Refusal => ({
  message: `${displayPath(file)} has no "${words}" to ${boundary.replace("-", " ")}`,
  hint: `give words that stand in that file${boundary.startsWith("end") ? ", after the start" : ""}`,
});

const indentationOf = (text: string): string => /^[ \t]*/.exec(text)?.[0] ?? "";

function commonIndentation(lines: readonly Line[]): string {
  let common: string | undefined;
  for (const { text } of lines.filter(({ text }) => text.trim() !== "")) {
    common ??= indentationOf(text);
    let shared = 0;
    while (shared < common.length && text[shared] === common[shared]) shared++;
    common = common.slice(0, shared);
  }
  return common ?? "";
}

/** Takes off up to `width` spaces or tabs: by default, those that all lines share. */
export function dedented(lines: readonly Line[], width: number = commonIndentation(lines).length): Line[] {
  return lines.map(({ text, offset }) => {
    const cut = Math.min(width, indentationOf(text).length);
    return { text: text.slice(cut), offset: offset + cut };
  });
}

/** The lines as one text, without a last line break. */
export function joined(lines: readonly Line[], file: Origin): TextOrigin {
  const result = new DerivedText(file);
  for (const [index, { text, offset }] of lines.entries()) {
    result.add(index < lines.length - 1 ? `${text}\n` : text, offset);
  }
  return result;
}
