import type { Point, Position } from "unist";
import { lastAtMost } from "../common/collections.js";

/** A stretch of a text. An `Origin` turns it into a file, line and column. */
export interface Range {
  offset: number;
  length: number;
}

export function rangeOf({ position }: { position?: Position }): Range | undefined {
  const offset = position?.start.offset;
  return offset === undefined ? undefined : { offset, length: (position?.end.offset ?? offset) - offset };
}

export function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}

/** The lines of a text. They count from 0, except in a `Point`. */
export class Lines {
  readonly #starts: number[];
  /** The line of the last lookup, tried first because the parser asks for nearby offsets in turn. */
  #line = 0;

  constructor(private readonly text: string) {
    this.#starts = lineStartsOf(text);
  }

  startOf(line: number): number {
    return this.#starts[line] ?? this.text.length;
  }

  /** The offset of a line's line break, or of the end of the text. */
  endOf(line: number): number {
    return (this.#starts[line + 1] ?? this.text.length + 1) - 1;
  }

  textOf(line: number): string {
    return this.text.slice(this.startOf(line), this.endOf(line));
  }

  pointAt(offset: number): Point {
    const starts = this.#starts;
    let line = this.#line;
    if (offset < (starts[line] as number) || (line + 1 < starts.length && offset >= (starts[line + 1] as number))) {
      line = lastAtMost(starts, offset);
      this.#line = line;
    }
    return { line: line + 1, column: offset - (starts[line] as number) + 1, offset };
  }

  positionOf({ offset, length }: Range): Position {
    return { start: this.pointAt(offset), end: this.pointAt(Math.min(offset + length, this.text.length)) };
  }
}
