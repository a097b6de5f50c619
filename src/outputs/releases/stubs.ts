import { encodeUrlPart, locationOf, pageUrl, topFrom } from "../../common/url.js";
import { html } from "../../render/html/markup.js";
import type { OutputFile } from "../output.js";

export const STUB_SCRIPT = "docbuild-to-release.js";

interface Destination {
  name: string;
  front: string;
  pages(): ReadonlySet<string>;
}

interface StubPlace {
  /** From the root of the site, with its slash. */
  folder: string;
  baseUrl?: string;
}

/** Pages that hand their address on to a release. Its front page takes those that it lacks. They have no words, and so no language. */
export function stubsTo(release: Destination, pages: string[], { folder, baseUrl }: StubPlace): OutputFile[] {
  const siteUrl = baseUrl && locationOf(baseUrl).url;
  // A page's name may change its letter case, and some systems cannot hold both.
  const names = new Map([...pages, "index.html"].map((name) => [name.toLowerCase(), name]));
  for (const name of release.pages()) if (names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
  return Array.from(names.values(), (path) => ({
    path,
    yields: "quietly",
    render: () => {
      const top = topFrom(folder + path);
      const address = `${encodeUrlPart(release.name)}/${pageUrl(release.pages().has(path) ? path : release.front)}`;
      const href = top + address;
      return html`<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" lang="zxx">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<meta name="color-scheme" content="light dark"/>
<title>${release.name}</title>${siteUrl && html`\n<link rel="canonical" href="${siteUrl}${address}"/>`}
<script src="${top}assets/${STUB_SCRIPT}" data-to="${href}"></script>
<noscript><meta http-equiv="refresh" content="0; url=${href}"/></noscript>
</head>
<body><main><p>→ <a href="${href}">${release.name}/${path}</a></p></main></body>
</html>
`.html;
    },
  }));
}
