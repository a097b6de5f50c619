import { UniqueNames } from "../common/names.js";
import { pageUrl, seenFrom } from "../common/url.js";
import { html, type Markup } from "../html/markup.js";
import type { Direction } from "../model/language.js";
import type { Targets } from "../model/targets.js";
import type { Words } from "../model/words.js";
import { hrefOfNav, type NavNode, type Page } from "./pages/layout.js";
import type { PageView } from "./pages/theme.js";
import type { Surroundings } from "./surroundings.js";

/** What a feature adds to every page. */
export interface PageParts {
  /** Shown beside the site's title. `view` is undefined for the 404 page. */
  badge?(view?: PageView): Markup;
  searchButton?: Markup;
  /** Paths from the top of the site. */
  scripts?: string[];
  /** The files that only some pages load. */
  assetsOf?(view: PageView): Pick<SiteFacts, "scripts" | "stylesheets"> | undefined;
}

/** What all pages of a site have in common. */
export interface SiteFacts {
  title: string;
  language: string;
  direction: Direction;
  words: Words;
  wordsScript?: string;
  home: string;
  /** The name of the sidebar's data file. */
  nav: string;
  /** Whether the sidebar has anything to list. */
  hasSidebar: boolean;
  /** The id of `<main>`. */
  contentId: string;
  searchButton?: Markup;
  stylesheets: string[];
  scripts: string[];
  logo?: string;
  favicon?: string;
  surroundings: Surroundings;
}

/** An id for `<main>` that clashes with none of the manual's current or recorded former ids. */
export function contentIdFor(targets: Targets): string {
  const isTaken = (id: string): boolean =>
    targets.named(id) !== undefined || targets.forwardsOf(id).some(({ kind }) => kind === "recorded");
  return new UniqueNames(isTaken).claim("docbuild-content");
}

export interface PageFacts {
  name: string;
  title: string;
  description: string;
  /** Extra tags for `<head>`. */
  head: Markup;
  trail: NavNode[];

  footer?: Markup;
  /** The href of this page's item in the sidebar. */
  current?: string;
  isLong?: boolean;
  badges: Markup[];
}

export function shell(
  site: SiteFacts,
  { name, title, description, head, trail, footer, current, isLong, badges }: PageFacts,
): [opening: Markup, closing: Markup] {
  const url = (fromTop: string): string => seenFrom(name, fromTop);
  const { words } = site;
  const crumbs = trail.map((nav) => {
    const label = nav.parent ? nav.label : site.title;
    return html`<li>${nav.page ? html`<a href="${url(hrefOfNav(nav))}">${label}</a>` : label}</li>`;
  });
  const links = site.surroundings.links(name);
  const bodyClass = [isLong && "long", !site.hasSidebar && "lone"].filter(Boolean).join(" ");
  // The buttons are hidden until the stylesheet shows them, so a page that cannot load the theme has no dead ones.
  const opening = html`<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" lang="${site.language}"${site.direction === "rtl" && html` dir="rtl"`}>
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<meta name="color-scheme" content="light dark"/>
<title>${title}</title>
<meta name="description" content="${description}"/>
<meta name="generator" content="docbuild"/>
${head}
<script src="${url("assets/docbuild-scheme.js")}"></script>
<link rel="icon" href="${url(site.favicon ?? "assets/docbuild-icon.svg")}"/>
<link rel="stylesheet" href="${url("assets/docbuild.css")}"/>${site.stylesheets.map((href) => html`\n<link rel="stylesheet" href="${url(href)}"/>`)}${site.surroundings.head}
</head>
<body${bodyClass && html` class="${bodyClass}"`}>
<header class="topbar">
<a class="skip" href="#${site.contentId}">${words.skipToContent}</a>
<button type="button" class="menu-button" hidden="" aria-label="${words.contents}" aria-expanded="false"></button>
<a class="brand" href="${url(site.home)}">${site.logo && html`<img src="${url(site.logo)}" alt=""/>`}<span>${site.title}</span></a>${badges}${links}
${site.searchButton}
<button type="button" class="scheme-button" hidden="" aria-label="${words.darkMode}"></button>
</header>
<nav class="sidebar" aria-label="${words.contents}" data-current="${current ?? ""}">${links}<a class="sidebar-home" href="${url(site.home)}">${words.overview}</a></nav>
<div class="column">
${crumbs.length > 0 && html`<nav class="breadcrumbs" aria-label="${words.breadcrumbs}"><ol>${crumbs}</ol></nav>`}
<main id="${site.contentId}">
`;
  // Scripts come last, since a page that is parsed as XML does not defer them.
  const scripts = [
    ...(site.wordsScript ? [site.wordsScript] : []),
    "assets/docbuild.js",
    site.nav,

    ...site.scripts,
  ].map((src) => html`<script src="${url(src)}"></script>\n`);
  return [opening, html`</main>\n${footer}\n</div>\n${scripts}</body>\n</html>\n`];
}

export interface FooterLinks {
  previous?: Page;
  next?: Page;
  /** The author's footer, from the `footer` setting. */
  own?: Markup;
  others: [label: string, href: string | undefined][];
}

export function footer({ name }: Page, words: Words, { previous, next, others, own }: FooterLinks): Markup {
  const turn = (page: Page | undefined, rel: string, label: string): Markup | undefined =>
    page &&
    html`<a rel="${rel}" href="${seenFrom(name, pageUrl(page.name))}"><small>${label}</small> ${page.title}</a>`;
  const links = others
    .map(([label, href]) => href && html`<a href="${seenFrom(name, href)}">${label}</a>`)
    .filter(Boolean);
  return html`<footer>${links.length > 0 && html`<p class="page-links">${links}</p>`}${
    (previous || next) &&
    html`<nav class="pager" aria-label="${words.pages}">${turn(previous, "prev", words.previous)}${turn(next, "next", words.next)}</nav>`
  }${own}</footer>`;
}
