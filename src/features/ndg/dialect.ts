import type { MarkdownIt, StateBlock, StateCore, Token } from "markdown-it";
import { type FileDialect, GITHUB, IN_FILES, urlsAsLinks } from "../../core/markdown/dialects.js";
import { contextOf, lineRangeIn, lineText } from "../../core/markdown/reading.js";
import { otherBareUrls } from "../../core/markdown/rules/bare-urls.js";
import { closedBy, divOf, parseOpener, pushDivEnd, pushDivStart } from "../../core/markdown/rules/div.js";
import type { OpenDiv } from "../../core/markdown/rules/fenced.js";
import { singleTilde } from "../../core/markdown/rules/single-tilde.js";
import { pushInline } from "../../core/markdown/rules/tokens.js";

/** ndg reads the Nixpkgs markup with a parser like GitHub's, a page at a time. */
export const NDG: FileDialect = {
  ...GITHUB,
  hasEmoji: false,
  rules: [...IN_FILES, ndgAdmonitions, urlsAsLinks, otherBareUrls, singleTilde],
  conventions: { ...GITHUB.conventions, toleratesRepeatedIds: true },
};

const OPENER = /^(:{3,})[ \t]*\{[^{}\n]*\}[ \t]+/;

/** ndg's `info` and `danger`, and its fences that share a line with text. */
function ndgAdmonitions(md: MarkdownIt): void {
  md.block.ruler.before("paragraph", "fenced_paragraph", fencedParagraph);
  md.core.ruler.before("block_markers", "ndg_kinds", renameKinds);
}

/** A paragraph that starts with a div's opening fence, or ends with its closing one, or both. */
function fencedParagraph(state: StateBlock, startLine: number, endLine: number): boolean {
  const context = contextOf(state);
  const [fence = "", colons = ""] = OPENER.exec(lineText(state, startLine)) ?? [];
  const opener = parseOpener(fence);
  if (!opener && context.openDivs.length === 0) return false;
  if (opener) {
    const div: OpenDiv = { ...opener, fenceLength: colons.length, at: lineRangeIn(state, startLine), isClosed: false };
    context.openDivs.push(div);
    pushDivStart(state, div, startLine);
  }
  const closerOn = (line: number): number => /\s(:{3,})$/.exec(lineText(state, line).trimEnd())?.[1]?.length ?? 0;
  let end = startLine + 1;
  while (!closerOn(end - 1) && continuesParagraph(state, end, endLine)) end++;
  const closed = closedBy(closerOn(end - 1), context);
  if (!opener && closed < 0) return false;
  const written = state.getLines(startLine, end, state.blkIndent, false).trim();
  const content = written.slice(opener ? fence.length : 0, closed < 0 ? undefined : -closerOn(end - 1));
  state.line = end;
  state.push("paragraph_open", "p", 1).map = [startLine, end];
  pushInline(state, content.trim(), [startLine, end]);
  state.push("paragraph_close", "p", -1);
  if (closed >= 0) pushDivEnd(state, closed);
  return true;
}

const continuesParagraph = (state: StateBlock, line: number, endLine: number): boolean =>
  line < endLine &&
  !state.isEmpty(line) &&
  !OPENER.test(lineText(state, line)) &&
  !state.md.block.ruler.getRules("paragraph").some((interrupts) => interrupts(state, line, endLine, true));

/** Maps ndg's `info` and `danger` admonitions to docbuild's `note` and `caution`. */
function renameKinds({ tokens }: StateCore): void {
  for (const [index, token] of tokens.entries()) {
    if (token.type === "div_start") renameClasses(divOf(token));
    else if (token.type === "blockquote_open" && tokens[index + 1]?.type === "paragraph_open") {
      const inline = tokens[index + 2] as Token;
      inline.content = inline.content.replace(/^\[!DANGER\]/, "[!CAUTION]");
    }
  }
}

function renameClasses(div: OpenDiv): void {
  div.classes = div.classes.map((name) => (name === "info" ? "note" : name === "danger" ? "caution" : name));
}
