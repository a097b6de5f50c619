// Selects lines of a file. Each line keeps its offset, so that its faults are reported in the original file.

import { plural } from "../../common/strings.js";
import { DerivedText, displayPath, type Origin, type TextOrigin } from "../../diagnostics/origin.js";
import { chooseFrom } from "../../diagnostics/suggest.js";
import { LINE_LIST_HINT, numbersIn, parseLineList, reachesPast } from "../../markdown/line-list.js";

/** A line of a file, without its line break. `offset` is where its text starts in the file. */
export interface Line {
  text: string;
  offset: number;
}

/** The error for a selection that does not fit its file. */
export interface Refusal {
  message: string;
  hint: string;
}

export type Selection = readonly Line[] | Refusal;

export const isRefusal = (result: object): result is Refusal => "hint" in result;

const splitTexts = new WeakMap<TextOrigin, readonly Line[]>();

/** A file is split once, however many includes take a part of it. */
export function linesOfFile(file: TextOrigin): readonly Line[] {
  if (!splitTexts.has(file)) splitTexts.set(file, linesOf(file.text));
  return splitTexts.get(file) as readonly Line[];
}

export function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  let offset = 0;
  for (const line of text.split("\n")) {
    if (offset < text.length) lines.push({ text: line, offset });
    offset += line.length + 1;
  }
  return lines;
}

/** Selects lines by a list such as `1,3,5-10,20-`. `file` is only used in the error message. */
export function selectNumbered(lines: readonly Line[], list: string, file: string): Selection {
  const spans = parseLineList(list);
  if (!spans) return { message: `"${list}" is no list of lines`, hint: LINE_LIST_HINT };
  if (!reachesPast(spans, lines.length)) return numbersIn(spans, lines.length).map((at) => lines[at - 1] as Line);
  return {
    message: `the lines "${list}" reach past the end of ${displayPath(file)}`,
    hint: `there ${lines.length === 1 ? "is" : "are"} ${plural(lines.length, "line")} to choose from`,
  };
}

/** Where the regions of a file start and end. */
class Regions {
  readonly starts = new Map<string, number>();
  readonly ends = new Map<string, number>();
  readonly #marks = new Set<number>();

  /** `mark` matches a line that starts or ends a region. Its groups are `_END`, and the name. */
  constructor(
    private readonly lines: readonly Line[],
    mark: RegExp,
  ) {
    for (const [index, { text }] of lines.entries()) {
      const [, isEnd, name] = mark.exec(text) ?? [];
      if (name === undefined) continue;
      this.#marks.add(index);
      const known = isEnd ? this.ends : this.starts;
      if (!known.has(name) && (!isEnd || this.starts.has(name))) known.set(name, index);
    }
  }

  /** The lines after `start` and before `end`, without the marks of other regions. */
  between(start: number, end?: number): Line[] {
    return this.lines.slice(start + 1, end).filter((_, index) => !this.#marks.has(start + 1 + index));
  }
}

/** Returns a function that finds a file's regions by `mark`, and caches them for each file. */
export function regionFinder(mark: RegExp): (file: TextOrigin) => Regions {
  const found = new WeakMap<TextOrigin, Regions>();
  return (file) => {
    if (!found.has(file)) found.set(file, new Regions(linesOfFile(file), mark));
    return found.get(file) as Regions;
  };
}

const regionsOf = regionFinder(/\bANCHOR(_END)?:\s*([\p{L}\p{M}\p{N}_]+(?:[.-]+[\p{L}\p{M}\p{N}_]+)*)/u);

/** What stands between `ANCHOR: name` and `ANCHOR_END: name`, without the marks of other regions. */
export function selectRegion(origin: TextOrigin, name: string): Selection {
  const { file } = origin;
  const regions = regionsOf(origin);
  const [start, end] = [regions.starts.get(name), regions.ends.get(name)];
  if (start === undefined) {
    const names = [...regions.starts.keys()];
    const howToMark = `put comments "ANCHOR: ${name}" and "ANCHOR_END: ${name}" around it in that file`;
    return {
      message: `${displayPath(file)} has no region "${name}"`,
      hint: names.length > 0 ? chooseFrom(name, names) : howToMark,
    };
  }
  if (end !== undefined) return regions.between(start, end);
  return {
    message: `the region "${name}", which starts at ${displayPath(file)}:${start + 1}, never ends`,
    hint: `add a comment "ANCHOR_END: ${name}" after it`,
  };
}

type Boundary = "start-after" | "start-at" | "end-before" | "end-at";

/** A stretch of a file's lines, by their indices. */
export interface LineSlice {
  from: number;
  to: number;
}

/** Moves one end of a span to the first line that contains `words`. */
export function cutAtWords(
  file: TextOrigin,
  { from, to }: LineSlice,
  boundary: Boundary,
  words: string,
): LineSlice | Refusal {
  const lines = linesOfFile(file);
  // `end-before` skips the first line, as in Sphinx, so that one marker can both start and end a part.
  const first = boundary === "end-before" ? from + 1 : from;
  const offset = file.text.indexOf(words, lines[first]?.offset ?? file.text.length);
  let found = first;
  while (found < to && offset >= (lines[found + 1]?.offset ?? Infinity)) found++;
  if (offset < 0 || found >= to) return missingWords(boundary, words, file.file);
  const cut = boundary === "start-after" || boundary === "end-at" ? found + 1 : found;
  return boundary.startsWith("start") ? { from: cut, to } : { from, to: cut };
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

/** Joins lines into one text that maps back to `file`, without a last line break. */
export function joined(lines: readonly Line[], file: Origin): TextOrigin {
  const result = new DerivedText(file);
  for (const [index, { text, offset }] of lines.entries()) {
    result.add(index < lines.length - 1 ? `${text}\n` : text, offset);
  }
  return result;
}
