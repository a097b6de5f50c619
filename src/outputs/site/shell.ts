import { UniqueNames } from "../../common/names.js";
import { pageUrl, seenFrom } from "../../common/url.js";
import type { Targets } from "../../model/targets.js";
import { html, type Markup } from "../../render/html/markup.js";
import { hrefOfNav, type NavNode, type Page } from "../pages/layout.js";
import type { Surroundings } from "./surroundings.js";
import { SWITCHER_SCRIPT } from "./switcher.js";

/** What all pages of a site have in common. */
export interface SiteFacts {
  title: string;
  language: string;
  home: string;
  /** The name of the sidebar's data file. */
  nav: string;
  /** Whether the sidebar has anything to list. */
  hasSidebar: boolean;
  /** The id of `<main>`. */
  contentId: string;
  hasSearch: boolean;
  release?: string;
  stylesheets: string[];
  scripts: string[];
  logo?: string;
  favicon?: string;
  surroundings: Surroundings;
}

/** The shell's one id gives way to the manual's, past and present. */
export function contentIdFor(targets: Targets): string {
  const isTaken = (id: string): boolean =>
    targets.named(id) !== undefined || targets.formerAddresses.some((former) => former.id === id);
  return new UniqueNames(isTaken).claim("docbuild-content");
}

export interface PageFacts {
  name: string;
  title: string;
  description: string;
  /** More for the head. */
  head: Markup;
  trail: NavNode[];

  footer?: Markup;
  /** The sidebar's item for this page, by its link. */
  current?: string;
  isLong?: boolean;
  /** The id that stands for this page in other releases. */
  place?: string;
}

export function shell(
  site: SiteFacts,
  { name, title, description, head, trail, footer, current, isLong, place }: PageFacts,
): [opening: Markup, closing: Markup] {
  const url = (fromTop: string): string => seenFrom(name, fromTop);
  const crumbs = trail.map((nav) => {
    const label = nav.parent ? nav.label : site.title;
    return html`<li>${nav.page ? html`<a href="${url(hrefOfNav(nav))}">${label}</a>` : label}</li>`;
  });
  const links = site.surroundings.links(name);
  const bodyClass = [isLong && "long", !site.hasSidebar && "lone"].filter(Boolean).join(" ");
  // The stylesheet shows the buttons, so a page that cannot load the theme has no dead ones.
  const opening = html`<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" lang="${site.language}">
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
<a class="skip" href="#${site.contentId}">Skip to content</a>
<button type="button" class="menu-button" hidden="" aria-label="Contents" aria-expanded="false"></button>
<a class="brand" href="${url(site.home)}">${site.logo && html`<img src="${url(site.logo)}" alt=""/>`}<span>${site.title}</span></a>${site.release && html`\n<span class="release" data-place="${place ?? ""}">${site.release}</span>`}${links}
${site.hasSearch && html`<button type="button" class="search-button" hidden="" aria-label="Search" aria-keyshortcuts="/ Control+K"><span>Search</span><kbd>/</kbd></button>`}
<button type="button" class="scheme-button" hidden="" aria-label="Dark mode"></button>
</header>
<nav class="sidebar" aria-label="Contents" data-current="${current ?? ""}">${links}<a class="sidebar-home" href="${url(site.home)}">Overview</a></nav>
<div class="column">
${crumbs.length > 0 && html`<nav class="breadcrumbs" aria-label="Breadcrumbs"><ol>${crumbs}</ol></nav>`}
<main id="${site.contentId}">
`;
  // Scripts come last, since a page that is parsed as XML does not defer them.
  const scripts = [
    "assets/docbuild.js",
    site.nav,
    ...(site.release ? [`assets/${SWITCHER_SCRIPT}`] : []),
    ...site.scripts,
  ].map((src) => html`<script src="${url(src)}"></script>\n`);
  return [opening, html`</main>\n${footer}\n</div>\n${scripts}</body>\n</html>\n`];
}

export interface FooterLinks {
  previous?: Page;
  next?: Page;
  /** The author's own words. */
  own?: Markup;
  others: [label: string, href: string | undefined][];
}

export function footer({ name }: Page, { previous, next, others, own }: FooterLinks): Markup {
  const turn = (page: Page | undefined, rel: string, label: string): Markup | undefined =>
    page &&
    html`<a rel="${rel}" href="${seenFrom(name, pageUrl(page.name))}"><small>${label}</small> ${page.title}</a>`;
  const links = others
    .map(([label, href]) => href && html`<a href="${seenFrom(name, href)}">${label}</a>`)
    .filter(Boolean);
  return html`<footer>${links.length > 0 && html`<p class="page-links">${links}</p>`}${
    (previous || next) &&
    html`<nav class="pager" aria-label="Pages">${turn(previous, "prev", "Previous")}${turn(next, "next", "Next")}</nav>`
  }${own}</footer>`;
}
