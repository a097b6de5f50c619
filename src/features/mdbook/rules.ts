// Where mdBook's parser reads a text in its own way.

import type { StateCore, Token } from "markdown-it";
import { contextOf, type Rule } from "../../core/markdown/reading.js";
import { type MathSyntax, maths } from "../../core/markdown/rules/maths.js";

/** The braces that end a heading. After `]` they belong to a span, and after `\` they are text. */
const ATTRIBUTES = /(?<![\]\\])\{([^{}<>\\\n]*)\}$/;

/** Any words in braces at the end of a heading are its attributes. Only the id means something here. */
export function headingAttributes(state: StateCore): void {
  const context = contextOf(state);
  for (const [index, heading] of state.tokens.entries()) {
    const inline = state.tokens[index + 1] as Token;
    const found = heading.type === "heading_open" && ATTRIBUTES.exec(inline.content);
    if (!found) continue;
    const words = (found[1] as string).split(/\s+/).filter(Boolean);
    const others = words.filter((word) => !word.startsWith("#"));
    if (others.length > 0) {
      context.inline = inline;
      const message = `a heading can have only an id, so "${others.join(" ")}" has no effect`;
      const at = context.inlineRange(found.index, found[0].length);
      context.fault("unknown-class", message, at, "remove it, or write \\{ to show the braces");
    }
    heading.meta = { id: words.findLast((word) => word.startsWith("#"))?.slice(1) || undefined };
    inline.content = inline.content.slice(0, found.index).trimEnd();
  }
}

/**
 * The parser drops one of the two spaces around a comment, but both count in the id of a heading or a term. So this
 * moves the first behind the comment. Code spans are matched only to be skipped.
 */
export function spacesAroundComments({ tokens }: StateCore): void {
  for (const [index, { type }] of tokens.entries()) {
    const inline = type === "heading_open" || type === "dt_open" ? tokens[index + 1] : undefined;
    if (!inline?.content.includes("<!--")) continue;
    inline.content = inline.content.replace(
      /(`+)[^`]*\1|(?<! )( +)(<!--.{0,500}?-->)/g,
      (code, _, spaces?: string, comment?: string) => (comment ? comment + spaces : code),
    );
  }
}

/**
 * Turns a run of hyphens into dashes as mdBook does: all em dashes if possible, else all en dashes, else the fewest en
 * dashes.
 */
function dashesFor({ length }: string): string {
  const short = length % 3 === 0 ? 0 : length % 2 === 0 ? length / 2 : length % 3 === 2 ? 1 : 2;
  return "—".repeat((length - 2 * short) / 3) + "–".repeat(short);
}

function dashesAndEllipses({ tokens }: StateCore): void {
  for (const { children } of tokens) {
    let isInUrl = false;
    for (const token of children ?? []) {
      if (token.info === "auto") isInUrl = token.nesting > 0;
      if (token.type === "text" && !isInUrl)
        token.content = token.content.replace(/-{2,}/g, dashesFor).replaceAll("...", "…");
    }
  }
}

/** mdBook's typography: quotes, dashes and ellipses, but not symbols such as `(c)`. */
export const smartPunctuation: Rule = (md) => {
  md.set({ typographer: true });
  md.core.ruler.at("replacements", dashesAndEllipses);
};

const MDBOOK_FORMS: MathSyntax[] = [
  [/\\\\\(((?:\\{4}|(?!\\{4}|\\\\[()]).)+)\\\\\)/sy, false],
  [/\\\\\[((?:\\{4}|(?!\\{4}|\\\\[[\]]).)+)\\\\\]/sy, true],
  [/\$\$((?:\\.|[^\\$`])+)\$\$/sy, true],
];

/** `\\( … \\)`, `\\[ … \\]` and `$$…$$`. mdBook undoes Markdown's escapes before MathJax sees a formula. */
export const mdbookMaths: Rule = maths(MDBOOK_FORMS, (written) => written.replace(/\\([!-/:-@[-`{-~])/g, "$1"));
