import type { MarkdownIt, StateBlock, Token } from "markdown-it";
import { LIMITS } from "../../common/limits.js";
import { isOneOf } from "../../common/strings.js";
import { ADMONITIONS } from "../../model/nodes.js";
import { type Attributes, parseAttributes } from "../attributes.js";
import { contextOf, indentOf, lineRangeIn, lineText, type ParseContext, startsWith } from "../reading.js";
import { isLiteral, parseDirective, pushLiteralDirective, readOptions } from "./directive.js";
import type { Directive, OpenDiv } from "./fenced.js";
import { pushInline } from "./tokens.js";

const FENCE = /^(:{3,})(.*)$/;

export const divOf = (token: Token): OpenDiv => token.meta?.div as OpenDiv;

/** Reads a line that opens a div. */
export function parseOpener(line: string): (Attributes & { directive?: Directive }) | undefined {
  const info = FENCE.exec(line)?.[2]?.trim() ?? "";
  const inside = /^\{([^{}]*)\}[\s:]*$/.exec(info)?.[1];
  const attributes = inside === undefined ? undefined : parseAttributes(inside, "other");
  if (attributes) return attributes;
  const directive = parseDirective(info);
  if (directive) return { classes: [], directive };
  const [, name = "", argument = ""] = /^([a-zA-Z][\w-]*)(?:\s+(.*))?$/.exec(info) ?? [];
  if (name && /^:*$/.test(argument)) return { classes: [name.toLowerCase()] };
  if (!isOneOf(ADMONITIONS, name)) return undefined;
  return { classes: [], directive: { name: "admonition", argument, options: new Map([["class", name]]) } };
}

/** The number of colons in a line that is only a closing fence, or else 0. */
export const closerLength = (line: string): number => /^(:{3,})\s*$/.exec(line)?.[1]?.length ?? 0;

/** The index of the open div that a fence closes: the innermost with the same fence length, else with a shorter one. */
export function closedBy(length: number, { openDivs }: ParseContext): number {
  let shorter = -1;
  for (let index = openDivs.length - 1; index >= Math.max(0, openDivs.length - LIMITS.nesting); index--) {
    const { fenceLength } = openDivs[index] as OpenDiv;
    if (fenceLength === length) return index;
    if (fenceLength < length && shorter < 0) shorter = index;
  }
  return shorter;
}

export function div(state: StateBlock, startLine: number, endLine: number, silent: boolean): boolean {
  if (!startsWith(state, startLine, ":::") || indentOf(state, startLine) >= 4) return false;
  const context = contextOf(state);
  const line = lineText(state, startLine);
  const closed = closedBy(closerLength(line), context);
  const opener = closed < 0 ? parseOpener(line) : undefined;
  if (closed < 0 && !opener) return false;
  if (silent) return true;
  state.line = startLine + 1;
  if (!opener) {
    pushDivEnd(state, closed);
    return true;
  }
  const fenceLength = line.search(/[^:]/);
  if (opener.directive) state.line = readOptions(state, opener.directive, state.line, endLine);
  if (opener.directive && isLiteral(opener.directive)) {
    const firstLine = state.line;
    let end = firstLine;
    while (end < endLine && closerLength(lineText(state, end)) < fenceLength) end++;
    pushLiteralDirective(state, opener.directive, { opener: startLine, firstLine, end });
    state.line = Math.min(end + 1, endLine);
    return true;
  }
  const div: OpenDiv = { ...opener, fenceLength, at: lineRangeIn(state, startLine), isClosed: false };
  context.openDivs.push(div);
  pushDivStart(state, div, startLine);
  return true;
}

export function pushDivStart(state: StateBlock, div: OpenDiv, line: number): void {
  state.push("div_start", "", 0).meta = { div };
  pushInline(state, div.directive?.argument ?? "", [line, line + 1]);
}

/** Closes the open div at `index`, before the current line. */
export function pushDivEnd(state: StateBlock, index: number): void {
  const [div] = contextOf(state).openDivs.splice(index) as [OpenDiv];
  div.isClosed = true;
  div.endLine = state.line;
  state.push("div_end", "", 0).meta = { div };
}

/** A div that is opened in a list item or a quote cannot be closed after it. */
export function endDivsWithTheirContainer(md: MarkdownIt): void {
  const tokenize = md.block.tokenize.bind(md.block);
  md.block.tokenize = (state, startLine, endLine) => {
    const { openDivs } = contextOf(state);
    const start = state.bMarks[startLine] as number;
    tokenize(state, startLine, endLine);
    while ((openDivs.at(-1)?.at.offset ?? -1) >= start) openDivs.pop();
  };
}
