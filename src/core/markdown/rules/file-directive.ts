import type { StateBlock } from "markdown-it";
import type { DirectiveOption, Include } from "../../model/nodes.js";
import { linePosition, lineRangeIn, lineText, readingOf } from "../reading.js";
import type { Directive, FencedLines } from "./fenced.js";
import { pushInline, pushNode, pushTarget } from "./tokens.js";

/** MyST's directives whose content is another file. */
export const FILE_DIRECTIVES = ["literalinclude", "include"];

/** The parser reads no files, so it leaves an include for the book's loader. */
export function pushFileDirective(state: StateBlock, directive: Directive, lines: FencedLines): void {
  const { name, argument, options, optionLines } = directive;
  const reading = readingOf(state);
  const written = [...options].map(([key, value]): DirectiveOption => {
    return { key, value, position: linePosition(state, optionLines?.get(key) ?? lines.opener) };
  });
  const marks = reading.marks.get(lines.opener);
  if (marks) written.unshift({ key: "emphasize-lines", value: marks.list, position: linePosition(state, marks.line) });
  const contentLine = state.skipEmptyLines(lines.firstLine);
  if (contentLine < lines.end) {
    const message = `the directive {${name}} has only options, so this is not shown`;
    const hint = 'write ":key: value" right under the fence, or move this out of the block';
    reading.fault("unknown-directive", message, lineRangeIn(state, contentLine), hint);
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
