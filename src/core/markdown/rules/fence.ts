import type { StateBlock } from "markdown-it";
import { editDistance } from "../../diagnostics/suggest.js";
import type { Include, IncludeLine } from "../../model/nodes.js";
import { parseAttributes } from "../attributes.js";
import { isContainerDirective } from "../divs.js";
import { contextOf, indentOf, lineRangeIn, lineText, startsWith } from "../reading.js";
import {
  contentLines,
  isLiteral,
  parseDirective,
  pushLiteralDirective,
  readOptions,
  tokenizeLines,
} from "./directive.js";
import { closedBy, closerLength, parseOpener, pushDivStart } from "./div.js";
import type { FencedLines, OpenDiv } from "./fenced.js";
import { pushNode, pushTarget } from "./tokens.js";

const OPENER = /^(`{3,}(?=[^`]*$)|~{3,})(.*)$/s;
const INCLUDE = "{=include=}";

/** Reads a fenced block that is not code, such as an include. Returns false if the block is not its kind. */
type SpecialBlock = (state: StateBlock, info: string, lines: FencedLines) => boolean;

/** Code blocks, and all that is written like one: includes and MyST's directives. */
export const fenceInFile = fenceRule([includeBlock, directiveBlock], true);

/**
 * The fence rule for descriptions. It allows an unclosed block, since many descriptions end without the closing
 * backticks.
 */
export const fenceInFragment = fenceRule([knownDirectiveBlock], false);

function fenceRule(specials: SpecialBlock[], mustClose: boolean) {
  return (state: StateBlock, opener: number, endLine: number, silent: boolean): boolean => {
    if ((!startsWith(state, opener, "```") && !startsWith(state, opener, "~~~")) || indentOf(state, opener) >= 4) {
      return false;
    }
    const [, marker, rest = ""] = OPENER.exec(lineText(state, opener)) ?? [];
    if (!marker) return false;
    if (silent) return true;
    const { end, isClosed } = findEnd(state, opener, endLine, marker, mustClose);
    const lines = { opener, firstLine: opener + 1, end };
    const info = rest.trim();
    const nextLine = isClosed ? end + 1 : end;
    if (!specials.some((special) => special(state, info, lines))) {
      const attributes = /^\{(.*)\}$/.exec(info)?.[1];
      const id = attributes && parseAttributes(attributes, "other")?.id;
      if (id) pushTarget(state, id, opener);
      const token = state.push("fence", "code", 0);
      token.info = state.md.utils.unescapeAll(info);
      token.content = state.getLines(opener + 1, end, state.sCount[opener] as number, true);
      token.map = [opener, nextLine];
    }
    state.line = nextLine;
    return true;
  };
}

/**
 * Finds the end of a code block. A `:::` in it is code, unless the closing backticks were clearly forgotten: the `:::`
 * has no opener in the block, would close the surrounding div, and a heading or the end of the text comes before any
 * closing backticks.
 */
function findEnd(
  state: StateBlock,
  opener: number,
  endLine: number,
  marker: string,
  mustClose: boolean,
): { end: number; isClosed: boolean } {
  const context = contextOf(state);
  let innerDivs = 0;
  let divCloser: number | undefined;
  let line = opener + 1;
  for (; line < endLine && (indentOf(state, line) >= 0 || state.isEmpty(line)); line++) {
    if (indentOf(state, line) >= 4) continue;
    if (startsWith(state, line, marker) && /^(`+|~+)[ \t]*$/.test(lineText(state, line))) {
      return { end: line, isClosed: true };
    }
    if (divCloser !== undefined) {
      if (/^#{1,6}\s/.test(lineText(state, line))) break;
    } else if (context.openDivs.length > 0 && startsWith(state, line, ":::")) {
      const text = lineText(state, line);
      if (parseOpener(text)) innerDivs++;
      else if (closerLength(text) > 0 && innerDivs > 0) innerDivs--;
      else if (closedBy(closerLength(text), context) >= 0) divCloser = line;
    }
  }
  // CommonMark lets a code block end with its container, so warn only where it may have swallowed other text.
  if (divCloser !== undefined || (mustClose && state.level === 0)) {
    const where = divCloser === undefined ? "runs to the end of the file" : "ends at the ::: of the div around it";
    const message = `this code block is never closed, so it ${where}`;
    context.fault("unclosed-code", message, lineRangeIn(state, opener), `add a line with ${marker} after the code`);
  }
  return { end: divCloser ?? line, isClosed: false };
}

/** The rule for `:::{=include=}`, an include that is fenced with colons. */
export function colonInclude(state: StateBlock, opener: number, endLine: number, silent: boolean): boolean {
  if (!startsWith(state, opener, ":::") || indentOf(state, opener) >= 4) return false;
  const [, marker, info = ""] = /^(:+)\s*(\{=include=\}.*)$/.exec(lineText(state, opener)) ?? [];
  if (!marker) return false;
  if (silent) return true;
  let end = opener + 1;
  while (end < endLine && closerLength(lineText(state, end)) < marker.length) end++;
  if (end === endLine) {
    const hint = `add a line with ${marker} where it should end`;
    contextOf(state).fault("unclosed-div", "this include is never closed", lineRangeIn(state, opener), hint);
  }
  state.line = Math.min(end + 1, endLine);
  return includeBlock(state, info, { opener, firstLine: opener + 1, end });
}

function includeBlock(state: StateBlock, info: string, lines: FencedLines): boolean {
  const include = parseInclude(state, info, lines);
  if (include) pushNode(state, include, [lines.opener, lines.end + 1]);
  return include !== undefined;
}

function parseInclude(state: StateBlock, info: string, lines: FencedLines): Include | undefined {
  const at = lineRangeIn(state, lines.opener);
  if (info.startsWith(INCLUDE)) {
    const words = info.slice(INCLUDE.length).split(/\s+/).filter(Boolean);
    return { type: "include", words, lines: contentLines(state, lines) };
  }
  if (info.includes("=") && editDistance(info.replace(/\s/g, "").replace(/\}.*/, "}"), INCLUDE, 2) <= 2) {
    contextOf(state).fault(
      "unknown-directive",
      "this is no include, so it is shown as a listing",
      at,
      `did you mean ${INCLUDE}?`,
    );
  }
  // In the pandoc era, includes stood in a block of raw XML.
  if (!/^\{=(?!html)[a-z]+\}$/.test(info)) return undefined;
  const files = contentLines(state, lines).map(xincludedFile);
  if (files.every((file) => file !== undefined)) return { type: "include", words: ["sections"], lines: files };
  const message = `this ${info} block holds more than xi:include lines, so it is shown as a listing`;
  contextOf(state).fault("unknown-directive", message, at, "write it as Markdown, or convert it with docbuild import");
  return undefined;
}

/** The Markdown file behind an `<xi:include>` line. Pandoc-era chapters included the XML that was generated from it. */
function xincludedFile(line: IncludeLine): IncludeLine | undefined {
  const name = /^<xi:include\s+href=["']([^"']+)\.xml["']\s*\/>$/.exec(line.text)?.[1];
  return name === undefined ? undefined : { ...line, text: `${name}.md` };
}

/** Reads only known directives. In a description, any other word in braces is a listing's language. */
function knownDirectiveBlock(state: StateBlock, info: string, lines: FencedLines): boolean {
  const directive = parseDirective(info);
  if (!directive || !(isLiteral(directive) || isContainerDirective(directive.name))) return false;
  return directiveBlock(state, info, lines);
}

function directiveBlock(state: StateBlock, info: string, { opener, firstLine, end }: FencedLines): boolean {
  // R Markdown and Quarto name a language in braces.
  const directive = /^\{(r|python|bash|sh|julia|sql)\}/.test(info) ? undefined : parseDirective(info);
  if (!directive) return false;
  const lines = { opener, firstLine: readOptions(state, directive, firstLine, end), end };
  if (isLiteral(directive)) {
    pushLiteralDirective(state, directive, lines);
    return true;
  }
  const at = lineRangeIn(state, opener);
  const div: OpenDiv = { classes: [], directive, fenceLength: 0, at, isClosed: true, endLine: end + 1 };
  pushDivStart(state, div, opener);
  state.level++;
  tokenizeLines(state, lines.firstLine, end, state.blkIndent);
  state.level--;
  state.push("div_end", "", 0).meta = { div };
  return true;
}
