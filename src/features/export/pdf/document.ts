import { readFileSync } from "node:fs";
import { isAbsoluteUrl, pageUrl } from "../../../core/common/url.js";
import { packageFile } from "../../../core/host/package-files.js";
import { html, Markup } from "../../../core/html/markup.js";
import { printOwnHast } from "../../../core/html/print.js";
import type { Address } from "../../../core/model/address.js";
import { directionOf } from "../../../core/model/language.js";
import type { Manual } from "../../../core/model/manual.js";
import type { Node } from "../../../core/model/nodes.js";
import type { ResolvedLink } from "../../../core/model/resolution.js";
import { lineOf } from "../../../core/model/text.js";
import type { Project } from "../../../core/settings/project.js";
import { siteTitleOf } from "../../../core/site/page-facts.js";
import { Layout, type Page, type Piece } from "../../../core/site/pages/layout.js";
import { Records } from "../../../core/site/pages/records.js";
import { contentOf } from "../../../core/site/pages/site.js";
import { BOOK_THEME, footerOf } from "../book-theme.js";
import { BookIds, type ContentsEntry, contentsOf, fromTop, piecesOf } from "../one-file.js";
import { Relocated } from "../relocated.js";

interface PaperBook {
  hasContents: boolean;
  /**
   * Renders the HTML with these page numbers, by id, in the table of contents. The numbers do not change the
   * pagination.
   */
  htmlWith(pageNumbers: ReadonlyMap<string, number>): Buffer;
}

class OnePage extends Layout {
  constructor(
    manual: Manual,
    private readonly ids: BookIds,
  ) {
    super("single", manual.targets, manual.resolution.words, new Records(manual, BOOK_THEME.style));
  }

  override hrefOf(address: Address): string {
    return pageUrl("", this.ids.at(address));
  }
}

const LONGEST_BLURB = 400;

/** Whether the book opens with a short blurb. That goes on the title page, or it would have a page to itself. */
function startsWithBlurb([first, next]: Piece[], { resolution }: Manual): boolean {
  if (first?.type !== "blocks" || next?.type !== "heading" || next.section.kind === "section") return false;
  const isProse = first.blocks.every(({ type }) => type === "paragraph");
  return isProse && lineOf(first.blocks, resolution).length <= LONGEST_BLURB;
}

/** The book as one HTML document: a title page, the contents, and all the rest. */
export async function paperBook(manual: Manual, project: Project): Promise<PaperBook> {
  const { settings } = project;
  const { root } = manual;
  const ids = new BookIds(manual);
  const resolution = new Relocated(manual.resolution, {
    idOf: (thing, id) => ids.of(thing) ?? id,
    resolvedLinkOf: (resolved, node) => linkOnPaper(resolved, node, settings.baseUrl),
  });
  const title = siteTitleOf(manual, settings);
  const layout = new OnePage(manual, ids);
  // The root's heading is the title page.
  const pieces = piecesOf(root, manual).slice(1);
  // With rehype plugins the blurb stays in the body, since they would see a separate blurb as a second document.
  const blurb = !project.plugins.rehype && startsWithBlurb(pieces, manual) ? pieces.splice(0, 1) : [];
  const page: Page = {
    name: root.page,
    preferredName: root.page,
    identity: root.page,
    declared: root.page,
    title,
    pieces,
    size: 0,
    nav: layout.nav,
    start: manual.targets.of(root),
  };
  const htmlOf = (some: Piece[]): Promise<string> =>
    contentOf({ page: { ...page, pieces: some }, layout }, BOOK_THEME, { ...manual, resolution }, project);
  const onTitlePage = new Markup(blurb.length > 0 ? await htmlOf(blurb) : "");
  const content = await htmlOf(pieces);
  const footer = new Markup(printOwnHast(footerOf({ ...manual, resolution }, { page, layout })));
  const entries = contentsOf(root, manual);
  const direction = directionOf(settings.language, settings.textDirection);
  const styles = new Markup(readFileSync(packageFile("theme/docbuild-pdf.css"), "utf8"));

  const htmlWith = (pageNumbers: ReadonlyMap<string, number>): Buffer => {
    const list = (items: ContentsEntry[]): Markup => html`<ol>${items.map(item)}</ol>`;
    const item = ({ label, section, children }: ContentsEntry): Markup => {
      const id = ids.of(section);
      const number = id && html`<span class="leader"></span><span class="number">${pageNumbers.get(id)}</span>`;
      return html`<li class="to-${section.kind}"><a${id && html` href="${pageUrl("", id)}"`}><span>${label}</span>${number}</a>${children.length > 0 && list(children)}</li>\n`;
    };
    const opening = html`<!DOCTYPE html>
<html lang="${settings.language}" dir="${direction}">
<head><meta charset="utf-8"/><title>${title}</title><style>${styles}</style></head>
<body>
<header id="${ids.of(root)}"><h1>${title}</h1>${root.subtitle && html`<p>${lineOf(root.subtitle, resolution)}</p>`}${onTitlePage}${footer}</header>
${entries.length > 0 && html`<nav><h1>${resolution.words.contents}</h1>${list(entries)}</nav>`}
<main>`;
    return Buffer.concat([Buffer.from(opening.html), Buffer.from(content), Buffer.from("</main></body></html>")]);
  };
  return { hasContents: entries.length > 0, htmlWith };
}

/**
 * Points a link to a file at the published site, or drops it without a base URL, since a PDF cannot hold linked files.
 */
function linkOnPaper(resolved: ResolvedLink, node: Node, baseUrl: string | undefined): ResolvedLink {
  if (node.type !== "link" || resolved.address) return resolved;
  const url = resolved.url ?? node.url;
  if (isAbsoluteUrl(url) && !url.startsWith("/")) return resolved;
  const isReachable = baseUrl !== undefined && URL.canParse(fromTop(url), baseUrl);
  return isReachable ? { ...resolved, url: new URL(fromTop(url), baseUrl).href } : { ...resolved, isDead: true };
}
