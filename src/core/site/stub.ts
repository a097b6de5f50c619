import type { Markup } from "../html/markup.js";
import { html } from "../html/markup.js";

export const NO_INDEX = html`<meta name="robots" content="noindex"/>`;

interface Stub {
  language: string;
  title: string;
  head: Markup;
  /** Where a reader without scripts is sent. */
  href?: string;
  body: Markup;
}

/** A page that only leads elsewhere, and so needs no theme. */
export const stubPage = ({ language, title, head, href, body }: Stub): string =>
  html`<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" lang="${language}">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<meta name="color-scheme" content="light dark"/>
<title>${title}</title>
${head}${href && html`\n<noscript><meta http-equiv="refresh" content="0; url=${href}"/></noscript>`}
</head>
<body><main>${body}</main></body>
</html>
`.html;
