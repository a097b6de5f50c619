// Where Python-Markdown reads plain Markdown otherwise than CommonMark does.
import type { StateBlock } from "markdown-it";
import { indentOf, lineText, type Rule } from "../../core/markdown/reading.js";
import { pushInline } from "../../core/markdown/rules/tokens.js";

/** A list needs an empty line before it, unless it is inside another, and `1)` starts none. */
export const strictLists: Rule = ({ block: { ruler } }) => {
  const all = ruler.getRules("");
  ruler.disable("list");
  const list = all.find((rule) => !ruler.getRules("").includes(rule));
  ruler.enable("list");
  const strict = (state: StateBlock, line: number, endLine: number, silent: boolean): boolean => {
    const interrupts = silent && state.parentType === "paragraph" && state.listIndent < 0;
    return !interrupts && !/^\d+\)/.test(lineText(state, line)) && Boolean(list?.(state, line, endLine, silent));
  };
  ruler.at("list", strict, { alt: ["paragraph", "reference", "blockquote"] });
};

const SPACED_URL = /[^\s()<>"']+(?: +[^\s()<>"']+)+(?=\)| +["'])/y;

/** A link's URL may have spaces, as in `[Notes](my notes.md)`. */
export const spacedUrls: Rule = ({ helpers }) => {
  const { parseLinkDestination } = helpers;
  helpers.parseLinkDestination = (text, start, max) => {
    SPACED_URL.lastIndex = start;
    const url = text[start - 1] === "(" ? SPACED_URL.exec(text)?.[0] : undefined;
    return url ? { ok: true, pos: start + url.length, str: url } : parseLinkDestination(text, start, max);
  };
};

/** `#Title`, which needs no space. */
export function tightHeading(state: StateBlock, line: number, _: number, silent: boolean): boolean {
  const [, marks, words = ""] =
    (indentOf(state, line) === 0 && /^(#{1,6})([^#\s].*)/.exec(lineText(state, line))) || [];
  if (!marks || silent) return Boolean(marks);
  const tag = `h${marks.length}`;
  state.push("heading_open", tag, 1).map = [line, line + 1];
  pushInline(
    state,
    words
      .trimEnd()
      .replace(/(?<!#)#+$/, "")
      .trimEnd(),
    [line, line + 1],
  );
  state.push("heading_close", tag, -1);
  state.line = line + 1;
  return true;
}
