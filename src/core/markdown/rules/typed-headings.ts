import type { StateCore, Token } from "markdown-it";

/** What typography replaces, of the characters that a slug keeps. */
const REPLACED = /--|\+-|\((?:c|r|tm)\)/i;
const SHOWN = new Set(["text", "text_special", "code_inline"]);

/** GitHub makes its slugs without typography, so this keeps a heading's words from before that. */
export function typedHeadings({ tokens }: StateCore): void {
  for (let index = 0; index < tokens.length; index++) {
    const heading = tokens[index] as Token;
    const inline = heading.type === "heading_open" ? tokens[index + 1] : undefined;
    if (!inline || !REPLACED.test(inline.content)) continue;
    const typed = inline.children
      ?.map(({ type, content }) => (SHOWN.has(type) ? content : ""))
      .join("")
      .replaceAll("\n", "");
    heading.meta = { ...heading.meta, typed };
  }
}
