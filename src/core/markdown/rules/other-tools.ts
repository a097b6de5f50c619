import type { StateCore, Token } from "markdown-it";
import { contextOf } from "../reading.js";

/** Other tools' syntax: the pattern of a line, its name for the warning, and the remedy. */
const FOREIGN_SYNTAX: [start: RegExp, name: string, remedy: string][] = [
  [/!!! ?[a-zA-Z]+(?: +".*| +inline.*| *$)/, "an admonition of MkDocs", "write ::: {.note}, the text, and :::"],
  [/\?\?\?\+? [a-zA-Z]+(?: +".*| *$)/, "a folded block of MkDocs", "write :::{dropdown} Title, the text, and :::"],
  [/===[+!]? ".*/, "a tab of MkDocs", "write :::{tab-item} Title, the text, and :::"],
  [/\/\/\/ [a-zA-Z]+(?: \|.*| *$)/, "a block of MkDocs", "write ::: {.note}, the text, and :::"],
  [/-+8<-+(?: .*|$)/, "a snippet of MkDocs", "put the file's text here"],
  [/\{\{ ?#(?:include|rustdoc_include|playground) .*/, "another tool's include", "put the file's text here"],
  [/\{\{[<%] ?[a-z].*/, "a shortcode of Hugo", "rewrite it in Markdown"],
  [/\{%-? ?[a-z].*%\}/, "a tag of Liquid or Jinja", "rewrite it in Markdown"],
  [/\{: ?(?:[.#][a-z].*|toc)\}/, "a list of attributes of kramdown", "put the block between ::: {#id} and :::"],
  [/\.\. [a-z][\w-]*::(?: .*|$)/, "a directive of reStructuredText", "write it as in MyST, such as :::{note}"],
  [/(?:\[TOC\]|\[\[_?(?:TOC|toc)_?\]\]) *$/, "another tool's table of contents", "remove it; each page has an outline"],
];

const ANY_FORM = new RegExp(`^[ \\t]*(?:${FOREIGN_SYNTAX.map(([start]) => `(${start.source})`).join("|")})`, "gm");

/** Warns of the lines in paragraphs that another tool would have taken for markup. */
export function otherTools(state: StateCore): void {
  const context = contextOf(state);
  const { tokens } = state;
  for (let index = 1; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    if (token.type !== "inline" || tokens[index - 1]?.type !== "paragraph_open") continue;
    for (let found = ANY_FORM.exec(token.content); found; found = ANY_FORM.exec(token.content)) {
      if (context.dialect.expandedSyntax?.test(found[0])) continue;
      const form = found.slice(1).findIndex(Boolean);
      const [, name, remedy] = FOREIGN_SYNTAX[form] as (typeof FOREIGN_SYNTAX)[number];
      const { length } = found[form + 1] as string;
      context.inline = token;
      const at = context.inlineRange(ANY_FORM.lastIndex - length, length);
      context.fault("unknown-directive", `this is ${name}, which docbuild shows as it is written`, at, remedy);
    }
  }
}
