import type { StateBlock } from "markdown-it";
import type { DirectiveOption, Include, IncludeLine, Toctree } from "../../model/nodes.js";
import { contextOf, indentOf, linePosition, lineRangeIn, lineStart, lineText, startsWith } from "../reading.js";
import type { Directive, FencedLines } from "./fenced.js";
import { pushInline, pushNode, pushTarget } from "./tokens.js";

/** A MyST directive, fenced with colons or backticks: `{name} argument`, then `:key: value` lines. */

const CODE_DIRECTIVES = ["code-block", "code", "sourcecode", "code-cell"];
/** Directives whose content is in another language, and is read as a listing. */
const FOREIGN_DIRECTIVES = ["eval-rst", "raw", "math", "mermaid", "graphviz"];

/** The options of the directives that we know. Any other line is content, such as a listing that starts with `:set:`. */
const OPTION =
  /^(name|class(-.*)?|caption|title|alt|target|link(-.*)?|open|color|icon|animate|chevron|sync(-group)?|selected|width|height|scale|(text-)?align|fig(width|class)|margin|padding|gutter|columns|shadow|outline|reverse|img-.*|linenos|lineno-start|number-lines|emphasize-lines|dedent|force|tags|glob|hidden|includehidden|maxdepth|numbered|titlesonly|reversed|sorted|header-rows|stub-columns|widths)$/;

const MATH_OPTION = /^(label|no-?wrap)$/;

/** The options that hold words for the reader, and the directives that show them. */
const SHOWN_BY = new Map([
  ["caption", ["toctree", ...CODE_DIRECTIVES, ...FOREIGN_DIRECTIVES]],
  ["alt", ["image", "figure"]],
  ["title", []],
]);

export function parseDirective(info: string): Directive | undefined {
  const [, name, argument = ""] = /^\{([a-zA-Z][\w:-]*)\}(.*)$/.exec(info) ?? [];
  return name ? { name: name.toLowerCase(), argument: argument.trim(), options: new Map() } : undefined;
}

/** Whether a directive's content is something other than Markdown blocks. */
export const isLiteral = ({ name }: Directive): boolean =>
  ["toctree", "glossary", ...CODE_DIRECTIVES, ...FOREIGN_DIRECTIVES, ...FILE_DIRECTIVES].includes(name);

/** Reads the options that start at a line, and returns the line after them. */
export function readOptions(state: StateBlock, directive: Directive, firstLine: number, endLine: number): number {
  const { name, options } = directive;
  // File directives have no content to confuse with options, and their loader reports unknown keys.
  const takesAnyKey = FILE_DIRECTIVES.includes(name);
  const isYaml = firstLine < endLine && lineText(state, firstLine).trimEnd() === "---";
  const pattern = isYaml ? /^([\w-]+):(?:\s(.*))?$/ : /^:([\w-]+):(?:\s(.*))?$/;
  const found: [key: string, value: string, line: number][] = [];
  let line = isYaml ? firstLine + 1 : firstLine;
  while (line < endLine) {
    const [, key, written = ""] = pattern.exec(lineText(state, line)) ?? [];
    if (!key || !(takesAnyKey || OPTION.test(key) || (name === "math" && MATH_OPTION.test(key)))) break;
    const { value, end } = readValue(state, written.trim(), line, endLine, isYaml);
    found.push([key, value, line]);
    line = end;
  }
  if (isYaml && (line === endLine || lineText(state, line++).trimEnd() !== "---")) return firstLine;
  directive.optionLines = new Map(found.map(([key, , keyLine]) => [key, keyLine]));
  for (const [key, value, keyLine] of found) {
    options.set(key, value);
    if (!value || takesAnyKey || SHOWN_BY.get(key)?.includes(name) !== false) continue;
    const message = `the directive {${name}} has no option :${key}:, so "${value.slice(0, 60)}" is not shown`;
    contextOf(state).fault("unknown-directive", message, lineRangeIn(state, keyLine), "move it into the content");
  }
  return line;
}

/**
 * Reads an option's YAML value, quoted or continued on indented lines. Outside a `---` block, it only continues after
 * `|` or `>`.
 */
function readValue(
  state: StateBlock,
  written: string,
  line: number,
  endLine: number,
  isYaml: boolean,
): { value: string; end: number } {
  const isBlock = /^[|>][+-]?$/.test(written);
  const parts = isBlock ? [] : [written];
  let end = line + 1;
  for (; (isBlock || isYaml) && end < endLine && !state.isEmpty(end); end++) {
    const text = lineText(state, end);
    if (indentOf(state, end) > indentOf(state, line)) parts.push(text.trim());
    else if (text.startsWith(": ")) parts.push(text.slice(1).trim());
    else break;
  }
  const value = parts.join(isBlock && /^:?(prepend|append):/.test(lineText(state, line)) ? "\n" : " ").trim();
  return { value: isBlock ? value : unquoted(value), end };
}

function unquoted(value: string): string {
  if (/^"(?:[^"\\]|\\.)*"$/.test(value)) return value.slice(1, -1).replace(/\\(["\\])/g, "$1");
  return /^'(?:[^']|'')*'$/.test(value) ? value.slice(1, -1).replaceAll("''", "'") : value;
}

export function contentLines(state: StateBlock, { firstLine, end }: FencedLines): IncludeLine[] {
  return Array.from({ length: end - firstLine }, (_, index) => firstLine + index)
    .map((line) => ({ text: lineText(state, line).trim(), position: linePosition(state, line) }))
    .filter(({ text }) => text !== "" && !text.startsWith("#"));
}

export function pushLiteralDirective(state: StateBlock, directive: Directive, lines: FencedLines): void {
  const { name, argument, options, optionLines } = directive;
  if (name === "glossary") {
    pushGlossary(state, lines);
    return;
  }
  const namesFile = FILE_DIRECTIVES.includes(name);
  // Toctrees and file includes only work in a whole file, not in a description or a doc comment.
  const isStray = (name === "toctree" || namesFile) && !("conventions" in contextOf(state).dialect);
  if (namesFile && !isStray) {
    pushFileDirective(state, directive, lines);
    return;
  }
  if (name === "toctree" && !isStray) {
    const node: Toctree = { type: "toctree", title: options.get("caption"), lines: contentLines(state, lines) };
    pushNode(state, node, [lines.opener, lines.end + 1]);
    return;
  }
  // `{mermaid}` and `{math}` are the same as a code block in that language.
  const isLanguage = name === "mermaid" || (name === "math" && contextOf(state).dialect.hasMystMaths);
  if (isStray || (FOREIGN_DIRECTIVES.includes(name) && !isLanguage)) {
    const message = `docbuild cannot render the directive {${name}}, so its content is shown as a listing`;
    contextOf(state).fault("unknown-directive", message, lineRangeIn(state, lines.opener), "rewrite it in Markdown");
  }
  const label = options.get("name") ?? options.get("label");
  if (label) pushTarget(state, label, lines.opener);
  const firstLine = Math.min(state.skipEmptyLines(lines.firstLine), lines.end);
  const token = state.push("fence", "code", 0);
  // A formula or a diagram may start on the fence's own line.
  const isContent = argument !== "" && name !== "raw" && (namesFile || FOREIGN_DIRECTIVES.includes(name));
  token.info = isLanguage ? name : isContent ? "" : argument;
  token.map = [lines.opener, lines.end + 1];
  token.content = state.getLines(firstLine, lines.end, state.sCount[lines.opener] as number, true);
  if (isContent) token.content = `${argument}\n${token.content}`;
  if (isLanguage && name === "math") token.content = stacked(token.content);
  const list = options.get("emphasize-lines");
  const line = optionLines?.get("emphasize-lines") ?? lines.opener;
  if (list !== undefined) contextOf(state).marks.set(lines.opener, { list, line });
  if (!options.has("caption")) return;
  pushInline(state, options.get("caption") as string, [lines.opener + 1, lines.firstLine]);
}

/** Stacks the equations of a `{math}` directive, which MyST separates by empty lines. */
function stacked(tex: string): string {
  const equations = tex.trim().split(/\n\s*\n/);
  if (equations.length === 1 || /\\begin\b/.test(tex)) return tex;
  const rows = equations.map((equation) => `\\begin{aligned}${equation}\n\\end{aligned}`);
  return `\\begin{gathered}${rows.join(" \\\\\n")}\\end{gathered}`;
}

/** Reads some lines as blocks, which cannot reach past them. */
export function tokenizeLines(state: StateBlock, firstLine: number, end: number, indent: number): void {
  const { lineMax, blkIndent } = state;
  state.lineMax = end;
  state.blkIndent = indent;
  state.line = firstLine;
  state.md.block.tokenize(state, firstLine, end);
  state.lineMax = lineMax;
  state.blkIndent = blkIndent;
}

/** Parses a `{glossary}`: terms are not indented, and each definition is indented under its terms. */
function pushGlossary(state: StateBlock, { opener, firstLine, end }: FencedLines): void {
  const termIndent = state.sCount[opener] as number;
  state.push("dl_open", "dl", 1);
  for (let line = state.skipEmptyLines(firstLine); line < end; line = state.skipEmptyLines(line)) {
    const indent = state.sCount[line] as number;
    if (indent <= termIndent) {
      state.push("dt_open", "dt", 1).meta = { isInGlossary: true };
      pushInline(state, lineText(state, line).trim(), [line, line + 1]);
      line++;
      state.push("dt_close", "dt", -1);
    } else {
      state.push("dd_open", "dd", 1).map = [line, line + 1];
      tokenizeLines(state, line, end, indent);
      state.push("dd_close", "dd", -1);
      line = state.line;
    }
  }
  state.push("dl_close", "dl", -1);
}

export const MYST_SIGN = /^\([^\s()]+\)=$|^(?::::+|```+)\{[a-z][a-z-]+\}/m;

/** Skips MyST's `% comments` and its card separators `^^^` and `+++`, but only in a file that has other MyST syntax. */
export function mystOnlyLine(state: StateBlock, line: number, _: number, silent: boolean): boolean {
  const context = contextOf(state);
  if (!"%^+".includes(state.src.charAt(lineStart(state, line)))) return false;
  context.isMyst ??= MYST_SIGN.test(state.src);
  if (!context.isMyst || indentOf(state, line) >= 4 || !/^(%|(\^{3,}|\+{3,})\s*$)/.test(lineText(state, line)))
    return false;
  if (!silent) state.line = line + 1;
  return true;
}

/** MyST's `(label)=` before a block, and its `{key=value}` line of display settings before a listing. */
export function blockPrefix(state: StateBlock, line: number, endLine: number, silent: boolean): boolean {
  if (!startsWith(state, line, "(") && !startsWith(state, line, "{")) return false;
  if (indentOf(state, line) >= 4) return false;
  const text = lineText(state, line).trimEnd();
  const id = /^\(([^\s()]{1,200})\)=$/.exec(text)?.[1];
  const isSettings =
    line + 1 < endLine &&
    /^(```|~~~|:::+\{(code|sourcecode|literalinclude))/.test(lineText(state, line + 1)) &&
    /^\{(?:(?:lineno-start|emphasize-lines)=(?:"[^"]*"|[\d,-]+) *)+\}$/.test(text);
  if (!id && !isSettings) return false;
  if (silent) return true;
  if (id) pushTarget(state, id, line);
  const [, quoted, list = quoted] = (isSettings && /emphasize-lines=(?:"([^"]*)"|([\d,-]+))/.exec(text)) || [];
  if (list !== undefined) contextOf(state).marks.set(line + 1, { list, line });
  state.line = line + 1;
  return true;
}

/** MyST's directives whose content is another file. */
const FILE_DIRECTIVES = ["literalinclude", "include"];

/** The parser reads no files, so it leaves an include for the book's loader. */
function pushFileDirective(state: StateBlock, directive: Directive, lines: FencedLines): void {
  const { name, argument, options, optionLines } = directive;
  const context = contextOf(state);
  const written = [...options].map(([key, value]): DirectiveOption => {
    return { key, value, position: linePosition(state, optionLines?.get(key) ?? lines.opener) };
  });
  const marks = context.marks.get(lines.opener);
  if (marks) written.unshift({ key: "emphasize-lines", value: marks.list, position: linePosition(state, marks.line) });
  const contentLine = state.skipEmptyLines(lines.firstLine);
  if (contentLine < lines.end) {
    const message = `the directive {${name}} has only options, so this is not shown`;
    const hint = 'write ":key: value" right under the fence, or move this out of the block';
    context.fault("unknown-directive", message, lineRangeIn(state, contentLine), hint);
  }
  const isListing = name === "literalinclude" || options.has("literal") || options.has("code");
  const label = options.get("name");
  if (isListing && label) pushTarget(state, label, lines.opener);
  const node: Include = {
    type: "include",
    words: [name],
    lines: [],
    directive: { path: argument, options: written, isListing },
  };
  // Splicing replaces this line range, so an unclosed block must not include the line after it.
  const isClosed = /^(`{3,}|~{3,}|:{3,})\s*$/.test(lineText(state, lines.end));
  pushNode(state, node, [lines.opener, isClosed ? lines.end + 1 : lines.end]);
  if (!isListing || !options.has("caption")) return;
  // An empty caption defaults to the file's name, escaped so that it is not read as Markdown.
  const caption = options.get("caption") || argument.replace(/[\\`*_[\]<&~{]/g, "\\$&");
  const captionLine = optionLines?.get("caption") ?? lines.opener;
  pushInline(state, caption, [captionLine, captionLine + 1]);
}
