import type { StateBlock } from "markdown-it";
import { LIMITS } from "../../common/limits.js";
import type { Range } from "../../diagnostics/lines.js";
import { paragraph, text } from "../../model/nodes.js";
import { contextOf, indentOf, lineRangeIn, type ParseContext } from "../reading.js";
import { pushNode } from "./tokens.js";

export function reportNesting(context: ParseContext, at: Range | undefined): void {
  if (context.hasReportedNesting) return;
  context.hasReportedNesting = true;
  const message = `this nests more than ${LIMITS.nesting} levels deep`;
  context.fault("nesting-too-deep", message, at, "flatten it, or look for a ::: or a marker that is never closed");
}

/**
 * Keeps too deeply nested blocks as text. It acts just before markdown-it's own limit, which would drop them silently.
 */
export function nestingLimit(state: StateBlock, startLine: number, endLine: number): boolean {
  if (state.level < LIMITS.nesting) return false;
  reportNesting(contextOf(state), lineRangeIn(state, startLine));
  let end = startLine + 1;
  while (end < endLine && (indentOf(state, end) >= 0 || state.isEmpty(end))) end++;
  const value = state.getLines(startLine, end, state.blkIndent, false);
  pushNode(state, paragraph(text(value)), [startLine, end]);
  state.line = end;
  return true;
}
