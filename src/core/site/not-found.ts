import { filled, inGaps } from "../common/strings.js";
import { html, type Markup } from "../html/markup.js";
import { type SiteFacts, shell } from "./shell.js";

export const BASE_SCRIPT = "docbuild-base.js";

/** How many folders below its site 404.html still finds it. */
const DEEPEST = 10;

/** Without scripts, the theme's files may be out of reach. The theme sets each of these properties, and wins over a layer. */
const BARE_STYLE = html`<noscript><style>@layer bare {
body { margin: 3rem max(1.5rem, 50vw - 20rem); font: 1rem / 1.65 system-ui, sans-serif; }
.skip:not(:focus) { position: absolute; clip-path: inset(50%); }
}</style></noscript>`;

/**
 * Hosts serve 404.html at any depth, so its relative URLs need a base: `folder` under `root`, the site's path. If that
 * is not known, the page asks each folder above it for a script that sets the base. An inline one would break a strict policy.
 */
export function baseTags(root: string | undefined, folder = "", script = BASE_SCRIPT): Markup {
  if (root) return html`<base href="${root}${folder}"/>`;
  const scripts = Array.from(
    { length: DEEPEST + 1 },
    (_, depth) =>
      html`<script src="${"../".repeat(depth)}assets/${script}"${folder && html` data-folder="${folder}"`}></script>\n`,
  );
  return html`${scripts}${BARE_STYLE}`;
}

/** A 404.html with other such tags. Undefined if the page is not one of ours. */
export function withBaseTags(page: string, tags: Markup): string | undefined {
  const own = /(?<=<meta name="generator" content="docbuild"\/>\r?\n).*?(?=\r?\n<meta name="robots")/s;
  return own.test(page) ? page.replace(own, () => tags.html) : undefined;
}

export function notFoundPage(
  site: SiteFacts,
  forwardingScript: Markup,
  root: string | undefined,
  badges: Markup[],
): string {
  const { words } = site;
  const [opening, closing] = shell(site, {
    name: "404.html",
    title: `${words.notFound} · ${site.title}`,
    description: filled(words.aboutPage, words.notFound, site.title),
    head: html`${baseTags(root)}\n<meta name="robots" content="noindex"/>\n${forwardingScript}`,
    trail: [],
    badges,
  });
  return html`${opening}<h1 class="title">${words.notFound}</h1>
<p>${inGaps(site.searchButton ? words.startOrSearch : words.startFrom, html`<a href="${site.home}">${words.frontPage}</a>`)}</p>
${closing}`.html;
}
