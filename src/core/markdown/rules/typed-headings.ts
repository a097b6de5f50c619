import type { StateCore, Token } from "markdown-it";

/** The typographic replacements that would change a heading's slug. */
const REPLACED = /--|\+-|\((?:c|r|tm)\)/i;
const SHOWN = new Set(["text", "text_special", "code_inline"]);

/** Saves each heading's text from before typography, since GitHub makes its slugs from that. */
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
