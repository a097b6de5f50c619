import { filled, inGaps } from "../../common/strings.js";
import { html, type Markup } from "../../render/html/markup.js";
import { type SiteFacts, shell } from "./shell.js";

/** For where the theme's files are out of reach. The theme sets each of these properties, and wins over a layer. */
const BARE_STYLE = html`<style>@layer bare {
body { margin: 3rem max(1.5rem, 50vw - 20rem); font: 1rem / 1.65 system-ui, sans-serif; }
.skip:not(:focus) { position: absolute; clip-path: inset(50%); }
}</style>`;

/** Hosts serve this page at any depth, so its relative URLs need a base: `root`, the site's path, if that is known. */
export function notFoundPage(site: SiteFacts, forwardingScript: Markup, root: string | undefined): string {
  const { words } = site;
  const baseOrStyle = root ? html`<base href="${root}"/>` : BARE_STYLE;
  const [opening, closing] = shell(site, {
    name: "404.html",
    title: `${words.notFound} · ${site.title}`,
    description: filled(words.aboutPage, words.notFound, site.title),
    head: html`${baseOrStyle}\n<meta name="robots" content="noindex"/>\n${forwardingScript}`,
    trail: [],
  });
  return html`${opening}<h1 class="title">${words.notFound}</h1>
<p>${inGaps(site.hasSearch ? words.startOrSearch : words.startFrom, html`<a href="${site.home}">${words.frontPage}</a>`)}</p>
${closing}`.html;
}
