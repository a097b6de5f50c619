import { highlight } from "../../highlight/index.js";
import type { HtmlStyle } from "./context.js";
import { escapeHtml } from "./markup.js";

/** Code with a span around each stretch that has a colour. */
export function highlighted(code: string, lang: string | undefined): string {
  let result = "";
  for (const { text, kind } of highlight(code, lang)) {
    result += kind ? `<span class="hl-${kind}">${escapeHtml(text)}</span>` : escapeHtml(text);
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
