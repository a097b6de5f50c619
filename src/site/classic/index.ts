import type { Section } from "../../book/model.js";
import type { Address } from "../../tree/nodes.js";
import { pageUrl } from "../../tree/url.js";
import { html, joinChunks, Markup } from "../../write/html/markup.js";
import { type Frames, writeBody } from "../body.js";
import type { Entries } from "../entries/index.js";
import type { Layout, Page } from "../layout/model.js";
import type { Look, SitePlan } from "../look.js";
import { sidebar, tableOfContents } from "./contents.js";

/** What nixos-render-docs's `manual html` can be told about its pages. */
export interface ClassicOptions {
  generator: string;
  /** URLs, written as they are given. */
  stylesheets: string[];
  scripts: string[];
  tocDepth: number;
  chunkTocDepth: number;
  sectionTocDepth: number;
  /** The newer kind of table: one sidebar on every page, and none in the text. */
  sidebarDepth?: number;
  /** The caller's own HTML. */
  header?: string;
  hasNavHeader: boolean;
  mediaFolder: string;
}

/** The plain shell that upstream's stylesheet was written for. */
export function classicLook(options: ClassicOptions): Look {
  return {
    style: "classic",
    mediaFolder: options.mediaFolder,
    dress: (plan) => ({
      page: (page, layout, entries) => writePage(page, layout, entries, plan, options),
      files: () => (plan.settings.redirects ? plan.forwarding.files() : []),
      lateFiles: () => [],
    }),
  };
}

/** As in DocBook, a chapter's sections have the level of the chapter, and what the book holds has the book's. */
function levelOf(section: Section): number {
  const { parent } = section;
  if (!parent || parent.kind === "book") return parent && parent.origin === section.origin ? 2 : 1;
  return levelOf(parent) + (parent.kind === "chapter" || parent.kind === "group" ? 0 : 1);
}

function tocDepthOf(section: Section, page: Page, options: ClassicOptions): number {
  const { kind, parent } = section;
  if (kind === "book" || options.sidebarDepth !== undefined) return 0;
  if (kind === "section" || kind === "function") return parent?.kind === "section" ? 0 : options.sectionTocDepth;
  return page.start.id === section.id ? options.chunkTocDepth : options.tocDepth;
}

function writePage(page: Page, layout: Layout, entries: Entries, plan: SitePlan, options: ClassicOptions): Buffer {
  const { book, targets, settings, forwarding } = plan;
  const hrefOf = (address: Address): string => layout.hrefOf(address, page);
  const frames: Frames = {
    style: "classic",
    levelOf,
    heading: (section, level, title, subtitle) =>
      html`<div class="titlepage"><h${level} id="${section.id}" class="title">${title}</h${level}>${subtitle && html`<h2 class="subtitle">${subtitle}</h2>`}${
        section.kind === "book" && html`<hr/>`
      }</div>${tableOfContents(section, tocDepthOf(section, page, options), hrefOf)}`,
    contents: () => html``,
  };
  const position = layout.pages.indexOf(page);
  const [home, previous, next] = [layout.pages[0], layout.pages[position - 1], layout.pages[position + 1]];
  const turn = (to: Page | undefined, key: string, label: string): Markup | undefined =>
    to && to !== page ? html`<a accesskey="${key}" href="${pageUrl(to.name)}">${label}</a>` : undefined;
  const relation = (to: Page | undefined, rel: string): Markup | undefined =>
    to && html`<link rel="${rel}" href="${pageUrl(to.name)}" title="${to.title}"/>\n`;
  const row = (...cells: (Markup | string | undefined)[]): Markup =>
    html`<tr>${["left", "center", "right"].map((side, index) => html`<td width="${index === 1 ? 20 : 40}%" align="${side}">${cells[index]}</td>`)}</tr>`;
  const turns = row(turn(previous, "p", "Prev"), undefined, turn(next, "n", "Next"));
  const hasNeighbours = layout.pages.length > 1;
  const hasSidebar = page === home || options.sidebarDepth !== undefined || settings.nav !== undefined;
  const body = writeBody(page, layout, frames, entries);
  const isStyled = /^(book|appendix)$/.test(page.pieces[0]?.section.kind ?? "");
  const opening = html`<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" lang="${settings.language}">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<title>${page.title}</title>
${settings.redirects && html`${forwarding.script(page)}\n`}${options.stylesheets.map((href) => html`<link rel="stylesheet" href="${href}"/>\n`)}${options.scripts.map(
  (src) => html`<script src="${src}"></script>\n`,
)}<meta name="generator" content="${options.generator}"/>
${relation(home, "home")}${relation(previous, "prev")}${relation(next, "next")}</head>
<body>${new Markup(options.header ?? "")}
${hasNeighbours && options.hasNavHeader && html`<div class="navheader"><table width="100%"><tr><th colspan="3" align="center">${page.title}</th></tr>${turns}</table><hr/></div>`}
${hasSidebar && sidebar(book, targets, options.sidebarDepth ?? options.tocDepth, hrefOf)}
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
  return joinChunks([opening.html, ...body, closing.html]);
}
