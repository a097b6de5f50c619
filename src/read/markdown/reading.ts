import type { Env, StateBlock, Token } from "markdown-it";
import type { Code } from "../../diagnostics/codes.js";
import type { Fault } from "../../diagnostics/collector.js";
import { lastAtMost, lineStartsOf } from "../../diagnostics/origin.js";
import type { Range } from "../../tree/nodes.js";
import type { OpenDiv } from "./rules/div.js";

export interface Dialect {
  /** A whole file, which may have front matter, includes and MyST's targets; else a description or a comment. */
  isFile?: boolean;
  /** As GitHub shows it: bare URLs are links, and quotes and dashes stay as they are typed. */
  isGithub?: boolean;
  rawHtml?: boolean;
}

/** What the rules share while one text is read. markdown-it hands it to them as `env`. */
export class Reading implements Env {
  [key: string | symbol]: unknown;
  readonly faults: Fault[] = [];
  /** The divs that are open at the current line, outermost first. */
  readonly openDivs: OpenDiv[] = [];
  /** Set by markdown-it-footnote: the labels that have a note, each after a colon. */
  footnotes?: { refs: Record<string, number> };
  frontMatter?: { text: string; at: Range };
  /** No comment ends before this line. */
  commentsUnclosedUntil = 0;
  hasReportedNesting = false;
  isMyst?: boolean;
  /** The inline token whose text is being read. */
  inline?: Token;
  #lineStarts?: number[];
  #inlineLines?: InlineLines;

  constructor(
    readonly text: string,
    readonly dialect: Dialect,
  ) {}

  fault(code: Code, message: string, at: Range | undefined, hint?: string): void {
    this.faults.push({ code, message, at, hint });
  }

  /** A line, counted from 0, without its indentation. */
  lineRange(line: number): Range {
    const [start, text] = this.#line(line);
    return { offset: start + text.length - text.trimStart().length, length: text.trim().length };
  }

  /** Where a stretch of the current inline token's text stands in the whole text. */
  inlineRange(start: number, length: number): Range {
    const token = this.inline as Token;
    if (this.#inlineLines?.token !== token) {
      this.#inlineLines = { token, starts: lineStartsOf(token.content), shifts: [] };
    }
    const { starts, shifts } = this.#inlineLines;
    const row = lastAtMost(starts, start);
    shifts[row] ??= this.#shiftOf(token, row, starts);
    return { offset: shifts[row] + start, length };
  }

  // Inline text has lost the markers and indentation of its containers, so each of its lines is looked for.
  #shiftOf(token: Token, row: number, starts: number[]): number {
    const start = starts[row] as number;
    const written = token.content.slice(start, (starts[row + 1] ?? token.content.length + 1) - 1);
    const trimmed = written.trimStart();
    const [lineStart, line] = this.#line((token.map?.[0] ?? 0) + row);
    const column = line.indexOf(trimmed, (token.meta?.column as number | undefined) ?? 0);
    return lineStart + Math.max(column, 0) - (written.length - trimmed.length) - start;
  }

  #line(line: number): [start: number, text: string] {
    this.#lineStarts ??= lineStartsOf(this.text);
    const start = this.#lineStarts[line] ?? this.text.length;
    return [start, this.text.slice(start, (this.#lineStarts[line + 1] ?? this.text.length + 1) - 1)];
  }
}

interface InlineLines {
  token: Token;
  starts: number[];
  shifts: number[];
}

export const readingOf = (state: { env: Env }): Reading => state.env as Reading;

export const lineStart = (state: StateBlock, line: number): number =>
  (state.bMarks[line] as number) + (state.tShift[line] as number);

/** A line without its containers' markers and its indentation. */
export const lineText = (state: StateBlock, line: number): string =>
  state.src.slice(lineStart(state, line), state.eMarks[line]);

export const lineRangeIn = (state: StateBlock, line: number): Range => ({
  offset: lineStart(state, line),
  length: lineText(state, line).trimEnd().length,
});

/** How far a line is indented within its container. Below zero, it lies outside. */
export const indentOf = (state: StateBlock, line: number): number => (state.sCount[line] as number) - state.blkIndent;

export const startsWith = (state: StateBlock, line: number, prefix: string): boolean =>
  state.src.startsWith(prefix, lineStart(state, line));

/** Matches a sticky pattern at a place. */
export function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}
