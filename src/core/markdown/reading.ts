import type { Env, MarkdownIt, StateBlock, Token } from "markdown-it";
import type { Point, Position } from "unist";
import { lastAtMost } from "../common/collections.js";
import type { Code } from "../diagnostics/codes.js";
import { Lines, lineStartsOf, type Range } from "../diagnostics/lines.js";
import type { Inline, Link, Node, TreeFault } from "../model/nodes.js";
import type { OpenDiv } from "./rules/fenced.js";

/** Adds one piece of syntax to a parser. */
export type Rule = (md: MarkdownIt) => void;

/** Converts the `html` nodes among siblings into sanitised elements, which may then contain the other siblings. */
export interface RawHtml {
  inlines(nodes: Inline[], context: ParseContext): Inline[];
  blocks(nodes: Node[], context: ParseContext): Node[];
}

/** A flavour of Markdown: its syntax rules and its handling of HTML. */
export interface Dialect {
  rules: readonly Rule[];
  /** The MyST roles that become links, such as `{ref}`. */
  linkRoles: readonly NonNullable<Link["reference"]>[];
  /** Whether `{math}` is a role and a directive. */
  hasMystMaths?: boolean;
  /** Whether `> [!NOTE]` is an ordinary quotation. */
  lacksAlerts?: boolean;
  /** Matches the directives that were expanded before parsing. Any that is left was escaped, and is meant as text. */
  expandedSyntax?: RegExp;
  /** Converts raw HTML. A dialect without this shows HTML as text. */
  rawHtml?: RawHtml;
  /** Two classes from the original tool's stylesheet: one hides an element, and one makes a `<div>` a warning. */
  htmlClasses?: { hidden: string; warning: string };
  /** The hint for an element that is not rendered, such as `<script>`. Only dialects that define this warn of one. */
  adviceOnElement?(name: string): string;
}

/** What the rules share while one text is read. markdown-it hands it to them as `env`. */
export class ParseContext implements Env {
  [key: string | symbol]: unknown;
  readonly faults: TreeFault[] = [];
  readonly lines: Lines;
  /** The divs that are open at the current line, outermost first. */
  readonly openDivs: OpenDiv[] = [];
  /** MyST's `emphasize-lines` and the line that has it, by the line that opens its listing. */
  readonly marks = new Map<number, { list: string; line: number }>();
  /** Set by markdown-it-footnote: the labels that have a note, each after a colon. */
  footnotes?: { refs: Record<string, number> };

  /** No `-->` occurs before this line, which saves searching again for each unclosed comment. */
  commentsUnclosedUntil = 0;
  hasReportedNesting = false;
  /** The labels that have a note, by their lower case. */
  noteLabels?: Map<string, string>;
  markupCount = 0;
  cellCount = 0;
  /** The total length of the URLs and titles of links and images, counting a reference definition at each use. */
  linkLength = 0;
  isMyst?: boolean;
  hasUnderlines?: boolean;
  /** The inline token whose text is being read. */
  inline?: Token;

  /**
   * The inline token that `#inlineLines` describes. That is one start offset if the token's text is contiguous in the
   * source.
   */
  #placed?: Token;
  #inlineLines: number | { starts: number[]; shifts: number[] } = 0;

  constructor(
    readonly text: string,
    readonly dialect: Dialect,
    readonly markupLimit: number,
  ) {
    this.lines = new Lines(text);
  }

  /** Records a fault. Pass `node` for unknown syntax, so that the fault is dropped if a plugin handles that node. */
  fault(code: Code, message: string, at: Range | undefined, hint?: string, node?: Node): void {
    this.faults.push({ code, message, at, hint, node });
  }

  /** The range of a line, counted from 0, without its indentation. */
  lineRange(line: number): Range {
    const written = this.lines.textOf(line);
    const offset = this.lines.startOf(line) + written.length - written.trimStart().length;
    return { offset, length: written.trim().length };
  }

  /** From an offset to the end of the last line before `endLine` that is not empty. */
  blockPosition(offset: number, endLine: number): Position {
    let end = this.lines.endOf(endLine - 1);
    while (end > offset && this.text.charCodeAt(end - 1) <= SPACE) end--;
    return this.lines.positionOf({ offset, length: Math.max(0, end - offset) });
  }

  /** Where a stretch of the current inline token's text stands in the whole text. */
  inlineRange(start: number, length: number): Range {
    return { offset: this.inlinePoint(start).offset as number, length };
  }

  inlinePoint(index: number): Point {
    const token = this.inline as Token;
    if (this.#placed !== token) {
      const start = this.lines.startOf(token.map?.[0] ?? 0);
      this.#placed = token;
      this.#inlineLines =
        !token.meta && this.text.startsWith(token.content, start)
          ? start
          : { starts: lineStartsOf(token.content), shifts: [] };
    }
    if (typeof this.#inlineLines === "number") return this.lines.pointAt(this.#inlineLines + index);
    const { starts, shifts } = this.#inlineLines;
    const row = lastAtMost(starts, index);
    const line = (token.map?.[0] ?? 0) + row;
    shifts[row] ??= this.#shiftOf(token, row, line, starts);
    const offset = Math.min(Math.max(shifts[row] + index, this.lines.startOf(line)), this.lines.endOf(line));
    return this.lines.pointAt(offset);
  }

  // The distance from an index in one row of inline text to its source offset. Container markers were stripped, so the
  // row is searched for.
  #shiftOf(token: Token, row: number, line: number, starts: number[]): number {
    const start = starts[row] as number;
    const written = token.content.slice(start, (starts[row + 1] ?? token.content.length + 1) - 1);
    const lineStart = this.lines.startOf(line);

    const trimmed = written.trimStart();
    const column = this.lines.textOf(line).indexOf(trimmed, (token.meta?.column as number | undefined) ?? 0);
    return lineStart + Math.max(column, 0) - (written.length - trimmed.length) - start;
  }
}

const SPACE = 32;

export const contextOf = (state: { env: Env }): ParseContext => state.env as ParseContext;

export const lineStart = (state: StateBlock, line: number): number =>
  (state.bMarks[line] as number) + (state.tShift[line] as number);

/** A line without its containers' markers and its indentation. */
export const lineText = (state: StateBlock, line: number): string =>
  state.src.slice(lineStart(state, line), state.eMarks[line]);

export const lineRangeIn = (state: StateBlock, line: number): Range => ({
  offset: lineStart(state, line),
  length: lineText(state, line).trimEnd().length,
});

export const linePosition = (state: StateBlock, line: number): Position =>
  contextOf(state).lines.positionOf(lineRangeIn(state, line));

/** How far a line is indented within its container. A negative result means that the line is outside it. */
export const indentOf = (state: StateBlock, line: number): number => (state.sCount[line] as number) - state.blkIndent;

export const startsWith = (state: StateBlock, line: number, prefix: string): boolean =>
  state.src.startsWith(prefix, lineStart(state, line));

/** Matches a sticky pattern at a place. */
export function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}
