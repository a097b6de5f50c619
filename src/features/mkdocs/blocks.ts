// The blocks that MkDocs' extensions add.
import type { StateBlock, StateCore, Token } from "markdown-it";
import { capitalised } from "../../core/common/strings.js";
import { contextOf, indentOf, lineRangeIn, lineText } from "../../core/markdown/reading.js";
import { pushDivStart } from "../../core/markdown/rules/div.js";
import type { Directive, OpenDiv } from "../../core/markdown/rules/fenced.js";
import type { AdmonitionKind } from "../../core/model/nodes.js";
import { attributesIn } from "./attributes.js";

const INDENT = 4;

const ADMONITION = /^(!!!|\?\?\?\+?) ?([\w-]+)((?: +[\w-]+)*)(?: +"(.*)")? *$/;
const TAB = /^===([+!]{0,2}) +"(.*)" *$/;

/** Material's kinds that are none of ours by name. Any other is a note. */
const KINDS = new Map<string, AdmonitionKind>([
  ...["danger", "failure", "fail", "missing", "bug", "error", "caution"].map((name) => [name, "caution"] as const),
  ...["tip", "hint", "success", "check", "done"].map((name) => [name, "tip"] as const),
  ...["warning", "attention"].map((name) => [name, "warning"] as const),
  ["important", "important"],
]);

function open(state: StateBlock, line: number, name: string, argument = "", options: [string, string][] = []): OpenDiv {
  const directive: Directive = { name, argument, options: new Map(options) };
  const div: OpenDiv = { classes: [], directive, fenceLength: 0, at: lineRangeIn(state, line), isClosed: true };
  pushDivStart(state, div, line);
  return div;
}

function close(state: StateBlock, div: OpenDiv): void {
  div.endLine = state.line;
  state.push("div_end", "", 0).meta = { div };
}

/** Reads the lines that are indented under an opening line, as the content of a div. */
function readBody(state: StateBlock, opener: number, endLine: number, div: OpenDiv): void {
  const { blkIndent, lineMax, level } = state;
  const indent = blkIndent + INDENT;
  let end = opener + 1;
  for (let line = end; line < endLine && (state.isEmpty(line) || (state.sCount[line] as number) >= indent); line++)
    if (!state.isEmpty(line)) end = line + 1;
  Object.assign(state, { blkIndent: indent, lineMax: end, level: level + 1 });
  state.md.block.tokenize(state, opener + 1, end);
  Object.assign(state, { blkIndent, lineMax, level, line: end });
  close(state, div);
}

const openerAt = (pattern: RegExp, state: StateBlock, line: number): RegExpExecArray | null =>
  indentOf(state, line) >= 0 && indentOf(state, line) < INDENT
    ? pattern.exec(lineText(state, line).replaceAll("\t", " "))
    : null;

/** `!!! kind "Title"`, and `???` for one that is folded. */
export function admonition(state: StateBlock, line: number, endLine: number, silent: boolean): boolean {
  const [, mark, written = "", , title] = openerAt(ADMONITION, state, line) ?? [];
  if (!mark || silent) return Boolean(mark);
  const name = written.toLowerCase();
  const kind = KINDS.get(name) ?? "note";
  const isFolded = mark !== "!!!";
  // Our own kinds need no title, and then get it in the manual's language.
  const argument = title || (kind === name && !isFolded ? "" : capitalised(name));
  const option: [string, string] = mark === "???+" ? ["open", ""] : ["class", kind];
  readBody(state, line, endLine, open(state, line, isFolded ? "dropdown" : "admonition", argument, [option]));
  return true;
}

/** A row of `=== "Label"`. `===!` starts another row, and `===+` is the tab that is open. */
export function tabs(state: StateBlock, start: number, endLine: number, silent: boolean): boolean {
  let opener = openerAt(TAB, state, start);
  if (!opener || silent) return Boolean(opener);
  const row = open(state, start, "tab-set");
  for (let line = start; opener && (line === start || !opener[1]?.includes("!")); ) {
    readBody(
      state,
      line,
      endLine,
      open(state, line, "tab-item", opener[2], opener[1]?.includes("+") ? [["selected", ""]] : []),
    );
    line = state.skipEmptyLines(state.line);
    opener = line < endLine ? openerAt(TAB, state, line) : null;
  }
  close(state, row);
  return true;
}

const TAG_AROUND_MARKDOWN =
  /^(<(?:div|details|figure|section|aside|center|article)\b(?=[^<>]*\smarkdown\b)[^<>]*>|<\/(?:div|details|figure|section|aside|center|article)>) *$/;

const ANY_TAG = /^(<[a-z][^<>]*>) *$/;

/** The content of `<div markdown>` is Markdown at once, and so is a listing in any element, where CommonMark would wait for an empty line. */
export function tagAroundMarkdown(state: StateBlock, line: number, _: number, silent: boolean): boolean {
  const isBeforeListing = line + 1 < state.lineMax && /^(```|~~~)/.test(lineText(state, line + 1));
  const tag =
    contextOf(state).dialect.rawHtml && openerAt(isBeforeListing ? ANY_TAG : TAG_AROUND_MARKDOWN, state, line);
  if (!tag || silent) return Boolean(tag);
  Object.assign(state.push("html_block", "", 0), { content: `${tag[1]}\n`, map: [line, line + 1] });
  state.line = line + 1;
  return true;
}

const AT_LINE_END = /[ \t]\{:?([^{}\n]+)\}$/;
const ON_LAST_LINE = /\n[ \t]*\{:?([^{}\n]+)\}$/;

/** Where each kind of block has its list of attributes. */
const BLOCK_ATTRIBUTES = new Map([
  ...["heading_open", "dt_open", "th_open", "td_open"].map((type) => [type, AT_LINE_END] as const),
  ["paragraph_open", ON_LAST_LINE],
]);

/** Takes the lists of attributes off blocks. Only an id means something here. Bare words, as in `GET {id}`, stay text. */
export function blockAttributes({ tokens }: StateCore): void {
  for (const [index, token] of tokens.entries()) {
    const inline = tokens[index + 1] as Token;
    const found = BLOCK_ATTRIBUTES.get(token.type)?.exec(inline.content);
    const attributes = found && /[#.=]/.test(found[0]) && attributesIn(found[1] as string);
    if (!attributes) continue;
    const id = attributes.get("id");
    inline.content = inline.content.slice(0, found.index).trimEnd();
    if (token.type === "heading_open") token.meta = { id };
    // Without the space, a URL or a backslash at the end of the text would swallow the anchor.
    else if (id) inline.content += ` []{#${id}}`;
  }
}

const FENCE_OPTION = /(?<![\w-])([\w-]+)=("[^"]*"|'[^']*'|[^\s}]+)/g;

function fenceOption(written: string, key: string, value: string): string {
  if (key === "hl_lines") return `{${value.match(/[\d-]+/g) ?? ""}}`;
  return key === "linenums" ? "" : written;
}

/** Puts a listing's `hl_lines` into docbuild's form, empties its lines of spaces, and drops `[TOC]`, since each page has an outline. */
export function otherForms({ tokens }: StateCore): void {
  for (const token of tokens) {
    if (token.type === "inline" && token.content === "[TOC]") token.content = "";
    if (token.type !== "fence") continue;
    token.content = token.content.replace(/^[ \t]+$/gm, "");
    token.info = token.info.replace(FENCE_OPTION, fenceOption).trim();
  }
}
