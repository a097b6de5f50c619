import { relative, sep } from "node:path";
import { lastAtMost } from "../common/collections.js";
import type { Diagnostic } from "./diagnostic.js";
import { Lines, type Range } from "./lines.js";

/** A place in a file. `file` is an absolute path. */
export interface Place extends Pick<Diagnostic, "line" | "column" | "excerpt"> {
  file: string;
  /** Names what the fault is in, such as an option, when the file alone does not tell. */
  subject?: string;
}

/** Maps offsets in a parsed text back to a file, line and column. */
export interface Origin {
  readonly file: string;
  locate(at?: Range): Place;
}

/** A text, and where it came from. */
export interface TextOrigin extends Origin {
  readonly text: string;
}

/**
 * Gives the place that asked for a file, for error messages. It is lazy, since most reads succeed and need no place.
 */
export type Request = () => Place;

const EXCERPT_WIDTH = 160;

export const displayPath = (file: string): string => relative(process.cwd(), file).replaceAll(sep, "/") || ".";

export const displayPlace = ({ file, line, column }: Place): string =>
  [displayPath(file), line, column].filter((part) => part !== undefined).join(":");

/** A file's own text. */
export class FileOrigin implements TextOrigin {
  #lines?: Lines;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  get lines(): Lines {
    this.#lines ??= new Lines(this.text);
    return this.#lines;
  }

  locate({ offset, length }: Range = { offset: 0, length: 0 }): Required<Omit<Place, "subject">> {
    const { line, column } = this.lines.pointAt(offset);
    const [lineStart, lineEnd] = [this.lines.startOf(line - 1), this.lines.endOf(line - 1)];
    const from = offset - lineStart > EXCERPT_WIDTH * 0.75 ? offset - EXCERPT_WIDTH / 4 : lineStart;
    const to = Math.min(lineEnd, from + EXCERPT_WIDTH);
    const before = from > lineStart ? "…" : "";
    const excerpt = {
      text: before + this.text.slice(from, to) + (to < lineEnd ? "…" : ""),
      start: before.length + offset - from,
      length: Math.max(0, Math.min(length, to - offset)),
    };
    return { file: this.file, line, column, excerpt };
  }
}

/** A text put together from pieces of another, such as a comment without its indentation. */
export class DerivedText implements TextOrigin {
  text = "";
  readonly file: string;
  readonly #starts: number[] = [0];
  readonly #sources: Range[] = [{ offset: 0, length: 0 }];

  constructor(private readonly parent: Origin) {
    this.file = parent.file;
  }

  /** Appends a piece that maps to `length` characters at `offset` in the parent's text. */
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
