import { pageUrl, seenFrom } from "../../core/common/url.js";
import { classed, element, type Hast, type HtmlContext, placed, toHast } from "../../core/html/hast.js";
import { html, Markup } from "../../core/html/markup.js";
import { printOwnHast } from "../../core/html/print.js";
import type { Address } from "../../core/model/address.js";
import { headingOf, type Section } from "../../core/model/book.js";
import { mediaFiles } from "../../core/site/media.js";
import type { Output } from "../../core/site/output.js";
import type { Page } from "../../core/site/pages/layout.js";
import { pageFiles, planSite, type Site } from "../../core/site/pages/site.js";
import type { PageView, Theme } from "../../core/site/pages/theme.js";
import { foldingTree, sidebar, tableOfContents } from "./contents.js";
import { CLASSIC_STYLE } from "./style.js";

/** What nixos-render-docs's `manual html` can be told about its pages. */
export interface ClassicSettings {
  generator: string;
  /** The stylesheets' URLs, written into each page as they are given. */
  stylesheets: string[];
  scripts: string[];
  tocDepth: number;
  chunkTocDepth: number;
  sectionTocDepth: number;
  /** If set, every page gets a sidebar of this depth in place of the tables of contents. */
  sidebarDepth?: number;
  /** HTML from `--header`, put first in each page's body. */
  header?: string;
  hasNavHeader: boolean;
}

/** A site with the plain markup that nixos-render-docs's stylesheets expect. */
export const classicSite =
  (options: ClassicSettings): Output =>
  (manual, project) => {
    const site = planSite(manual, project, CLASSIC_STYLE);
    const theme: Theme = {
      style: CLASSIC_STYLE,
      sectionTag: "div",
      isFunction: ({ kind }) => kind === "function",
      levelOf,
      blocks: toHast,
      heading: (section, context, { page }) => [
        titlePage(section, context),
        ...tableOfContents(
          section,
          tocDepthOf(section, page.start.id === context.resolution.idOf(section), options),
          context,
        ),
      ],
      contents: () => [],
      hasAuthorsHtml: Boolean(options.header),
      shell: (view) => shell(view, site, options),
    };
    // Pages overwrite existing files, since callers may have copied others into the folder first.
    const pages = pageFiles(site, theme).map((file) => ({ ...file, overwrites: file.isPage }));
    return [...pages, ...(project.settings.redirects ? site.forwarding.files() : []), ...mediaFiles(manual)];
  };

function titlePage(section: Section, context: HtmlContext): Hast {
  const properties = { id: context.resolution.idOf(section), className: ["title"] };
  return element("div", classed("titlepage"), [
    placed(element(`h${context.level}`, properties, toHast(headingOf(section), context)), section, context),
    ...(section.subtitle ? [element("h2", classed("subtitle"), toHast(section.subtitle, context))] : []),
    ...(section.kind === "book" ? [element("hr", {})] : []),
  ]);
}

/**
 * A section's heading level. As in DocBook, a chapter's sections share the chapter's level, and included chapters the
 * book's.
 */
function levelOf(section: Section): number {
  const { parent } = section;
  if (!parent || parent.kind === "book") return parent && parent.origin === section.origin ? 2 : 1;
  return levelOf(parent) + (parent.kind === "chapter" || parent.kind === "group" ? 0 : 1);
}

function tocDepthOf(section: Section, opensPage: boolean, options: ClassicSettings): number {
  const { kind, parent } = section;
  if (kind === "book" || options.sidebarDepth !== undefined) return 0;
  if (kind === "section" || kind === "function") return parent?.kind === "section" ? 0 : options.sectionTocDepth;
  return opensPage ? options.chunkTocDepth : options.tocDepth;
}

/** Where the sidebar covers the text, following one of its links closes it. */
const CLOSE_ON_CLICK = new Markup(
  'document.getElementById("manual-toc").addEventListener("click",({target,currentTarget:nav})=>{if(target.closest("a"))if(nav.matches(":popover-open"))nav.hidePopover()})',
);

/** The sidebar as a popover. The caller's stylesheet shows it on wide screens, and only its button on narrow ones. */
function popoverSidebar(tree: Hast[]): Markup | undefined {
  if (tree.length === 0) return undefined;
  return html`<button type="button" class="toc-toggle" popovertarget="manual-toc" aria-label="Table of contents">☰</button>
<nav id="manual-toc" class="toc-sidebar" popover="auto">${new Markup(printOwnHast(tree))}</nav>
<script>${CLOSE_ON_CLICK}</script>`;
}

function shell(
  { page, layout }: PageView,
  { manual, project, forwarding }: Site,
  options: ClassicSettings,
): [Markup, Markup] {
  const { settings } = project;
  const hrefOf = (address: Address): string => layout.hrefOf(address, page);
  const context = { style: CLASSIC_STYLE, resolution: manual.resolution, hrefOf, level: 1 };
  const position = layout.pages.indexOf(page);
  const [home, previous, next] = [layout.pages[0], layout.pages[position - 1], layout.pages[position + 1]];
  const turn = (to: Page | undefined, key: string, label: string): Markup | undefined =>
    to && to !== page
      ? html`<a accesskey="${key}" href="${seenFrom(page.name, pageUrl(to.name))}">${label}</a>`
      : undefined;
  const relation = (to: Page | undefined, rel: string): Markup | undefined =>
    to && html`<link rel="${rel}" href="${seenFrom(page.name, pageUrl(to.name))}" title="${to.title}"/>\n`;
  const row = (...cells: (Markup | string | undefined)[]): Markup =>
    html`<tr>${["left", "center", "right"].map((side, index) => html`<td width="${index === 1 ? 20 : 40}%" align="${side}">${cells[index]}</td>`)}</tr>`;
  const turns = row(turn(previous, "p", "Prev"), undefined, turn(next, "n", "Next"));
  const hasNeighbours = layout.pages.length > 1;
  const contents =
    options.sidebarDepth === undefined
      ? (page === home || settings.nav !== undefined) &&
        new Markup(printOwnHast(sidebar(manual, options.tocDepth, context)))
      : popoverSidebar(foldingTree(manual.root, options.sidebarDepth, context));

  const isStyled = /^(book|appendix)$/.test(page.pieces[0]?.section.kind ?? "");
  const opening = html`<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" lang="${settings.language}">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<title>${page.title}</title>
${settings.redirects && html`${forwarding.script(page)}\n`}${options.stylesheets.map((href) => html`<link rel="stylesheet" href="${seenFrom(page.name, href)}"/>\n`)}${options.scripts.map(
  (src) => html`<script src="${seenFrom(page.name, src)}"></script>\n`,
)}<meta name="generator" content="${options.generator}"/>
${relation(home, "home")}${relation(previous, "prev")}${relation(next, "next")}</head>
<body>${new Markup(options.header ?? "")}
${hasNeighbours && options.hasNavHeader && html`<div class="navheader"><table width="100%"><tr><th colspan="3" align="center">${page.title}</th></tr>${turns}</table><hr/></div>`}
${contents}
<main class="content">
${!isStyled && html`<div class="book">`}`;
  const closing = html`${!isStyled && html`</div>`}${
    hasNeighbours &&
    html`<div class="navfooter"><hr/><table width="100%">${turns}${row(previous?.title, turn(home, "h", "Home"), next?.title)}</table></div>`
  }
</main>
</body>
</html>
`;
  return [opening, closing];
}
