import { highlight } from "../../highlight/index.js";
import type { HtmlStyle } from "./context.js";
import { escapeHtml } from "./markup.js";

/** Past this, colour costs more than it gives: a page would grow severalfold, and some grammars are quadratic. */
const LONGEST_HIGHLIGHTED = 30_000;

/** The most bytes that colour may add to a listing. Pages are cut on this promise, before anything is highlighted. */
export const roomForColour = (code: string): number => (code.length > LONGEST_HIGHLIGHTED ? 0 : 5 * code.length + 200);

/** Code with a span around each stretch that has a colour. */
export function highlighted(code: string, lang: string | undefined): string {
  let result = "";
  let room = roomForColour(code);
  for (const { text, kind } of room > 0 ? highlight(code, lang) : [{ text: code }]) {
    const opening = kind && `<span class="hl-${kind}">`;
    if (opening) room -= opening.length + "</span>".length;
    result += opening && room >= 0 ? `${opening}${escapeHtml(text)}</span>` : escapeHtml(text);
  }
  return result;
}

export const codeSpan = (code: string, style: HtmlStyle): string =>
  `<code${style === "classic" ? ' class="literal"' : ""}>${escapeHtml(code)}</code>`;

export function listing(code: string, lang: string | undefined, style: HtmlStyle): string {
  const language = escapeHtml(lang ?? "");
  if (style === "classic")
    return `<pre><code class="programlisting${language && ` ${language}`}">${escapeHtml(code)}\n</code></pre>`;
  // It may scroll, and then the keyboard must reach it.
  return `<pre class="programlisting" tabindex="0"><code${language && ` class="language-${language}"`}>${highlighted(code, lang)}</code></pre>`;
}
