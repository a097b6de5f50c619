import type { StateBlock, StateInline } from "markdown-it";
import { contextOf, indentOf, lineStart, lineText, startsWith } from "../reading.js";

const OPEN = "<!--";
const CLOSE = "-->";

/** A comment that starts a line. It may span paragraphs, and what follows it on its last line is kept. */
export function blockComment(state: StateBlock, startLine: number, endLine: number, silent: boolean): boolean {
  if (!startsWith(state, startLine, OPEN) || indentOf(state, startLine) >= 4) return false;
  const context = contextOf(state);
  if (endLine <= context.commentsUnclosedUntil) return false;
  let line = startLine;
  let end = lineText(state, line).indexOf(CLOSE, 2);
  // A one-line comment does not interrupt a paragraph, because the inline rule handles it.
  if (end >= 0 && silent) return false;
  while (end < 0 && ++line < endLine) end = lineText(state, line).indexOf(CLOSE);
  if (end < 0) {
    context.commentsUnclosedUntil = endLine;
    return false;
  }
  if (silent) return true;
  const rest = state.skipSpaces(lineStart(state, line) + end + CLOSE.length);
  const endsLine = rest >= (state.eMarks[line] as number);
  if (!endsLine && line === startLine) return false;
  if (!endsLine) {
    state.bMarks[line] = rest;
    state.tShift[line] = 0;
    state.sCount[line] = state.blkIndent;
  }
  state.line = endsLine ? line + 1 : line;
  return true;
}

const unclosed = new WeakSet<StateInline>();

export function inlineComment(state: StateInline, silent: boolean): boolean {
  if (!state.src.startsWith(OPEN, state.pos) || unclosed.has(state)) return false;
  const end = state.src.indexOf(CLOSE, state.pos + 2);
  if (end < 0) {
    unclosed.add(state);
    const context = contextOf(state);
    const at = context.inlineRange(state.pos, OPEN.length);
    context.fault("unclosed-comment", "this comment never ends, so it is shown as text", at, "end it with -->");
    return false;
  }
  if (end + CLOSE.length > state.posMax) return false;
  state.pos = end + CLOSE.length;
  // Skip one space, or the spaces on both sides of the comment could add up to a hard line break.
  if (!silent && state.pending.endsWith(" ") && state.src[state.pos] === " ") state.pos++;
  return true;
}
