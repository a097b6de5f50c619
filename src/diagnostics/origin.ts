import { relative, sep } from "node:path";
import type { Range } from "../tree/nodes.js";
import type { Diagnostic } from "./diagnostic.js";

/** A place in a file. `file` is an absolute path. */
export interface Place extends Pick<Diagnostic, "line" | "column" | "excerpt"> {
  file: string;
  /** What the fault is in, where the file does not say enough: an option and its module. */
  subject?: string;
}

/** Knows where a parsed text came from. */
export interface Origin {
  readonly file: string;
  locate(at?: Range): Place;
}

const EXCERPT_WIDTH = 160;

export const displayPath = (file: string): string => relative(process.cwd(), file).replaceAll(sep, "/") || ".";

export const displayPlace = ({ file, line, column }: Place): string =>
  [displayPath(file), line, column].filter((part) => part !== undefined).join(":");

/** The index of the last number that is at most `value`, in an ascending list that starts low enough. */
export function lastAtMost(numbers: readonly number[], value: number): number {
  let [low, high] = [0, numbers.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((numbers[middle] as number) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}

/** A file's own text. */
export class FileOrigin implements Origin {
  #lineStarts?: number[];

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  locate({ offset, length }: Range = { offset: 0, length: 0 }): Required<Omit<Place, "subject">> {
    this.#lineStarts ??= lineStartsOf(this.text);
    const line = lastAtMost(this.#lineStarts, offset);
    const lineStart = this.#lineStarts[line] as number;
    const lineEnd = (this.#lineStarts[line + 1] ?? this.text.length + 1) - 1;
    const from = offset - lineStart > EXCERPT_WIDTH * 0.75 ? offset - EXCERPT_WIDTH / 4 : lineStart;
    const to = Math.min(lineEnd, from + EXCERPT_WIDTH);
    const before = from > lineStart ? "…" : "";
    const excerpt = {
      text: before + this.text.slice(from, to) + (to < lineEnd ? "…" : ""),
      start: before.length + offset - from,
      length: Math.max(0, Math.min(length, to - offset)),
    };
    return { file: this.file, line: line + 1, column: offset - lineStart + 1, excerpt };
  }
}

/** A text put together from pieces of another, such as a comment without its indentation. */
export class DerivedText implements Origin {
  text = "";
  readonly file: string;
  readonly #starts: number[] = [0];
  readonly #sources: Range[] = [{ offset: 0, length: 0 }];

  constructor(private readonly parent: Origin) {
    this.file = parent.file;
  }

  /** Adds a piece that stands for the parent's text at `offset`, or for its next `length` characters. */
  add(piece: string, offset: number, length: number = piece.length): void {
    this.#starts.push(this.text.length);
    this.#sources.push({ offset, length });
    this.text += piece;
  }

  locate(at?: Range): Place {
    return this.parent.locate(this.rangeInParent(at));
  }

  rangeInParent({ offset, length }: Range = { offset: 0, length: 0 }): Range {
    const index = lastAtMost(this.#starts, offset);
    const source = this.#sources[index] as Range;
    const into = Math.min(offset - (this.#starts[index] as number), source.length);
    return { offset: source.offset + into, length };
  }
}
