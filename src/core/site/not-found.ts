import { filled, inGaps } from "../common/strings.js";
import { html, type Markup } from "../html/markup.js";
import { type SiteFacts, shell } from "./shell.js";

export const BASE_SCRIPT = "docbuild-base.js";

/** The greatest folder depth from which 404.html can still find the site's root. */
const DEEPEST = 10;

/** Fallback styles for when, without scripts, the theme may not load. They are in a layer, so the theme wins. */
const BARE_STYLE = html`<noscript><style>@layer bare {
body { margin: 3rem max(1.5rem, 50vw - 20rem); font: 1rem / 1.65 system-ui, sans-serif; }
.skip:not(:focus) { position: absolute; clip-path: inset(50%); }
}</style></noscript>`;

/**
 * Hosts serve 404.html at any depth, so its relative URLs need a base: `folder` under `root`, the site's path. If
 * `root` is unknown, the page tries each folder above it for a script that sets the base. An inline script would break
 * a strict Content Security Policy.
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

/** Replaces the base tags of a 404.html. Returns undefined if docbuild did not write the page. */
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
