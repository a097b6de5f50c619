import { readFileSync } from "node:fs";
import { isAbsoluteUrl, pageUrl } from "../../common/url.js";
import type { Project } from "../../config/project.js";
import { packageFile } from "../../host/package-files.js";
import { directionOf } from "../../model/language.js";
import type { Manual } from "../../model/manual.js";
import type { Node } from "../../model/nodes.js";
import { type Address, type Lead, Relocated } from "../../model/resolution.js";
import { lineOf } from "../../model/text.js";
import { html, Markup } from "../../render/html/markup.js";
import { printOwnHast } from "../../render/html/print.js";
import { BOOK_THEME, footerOf } from "../export/book-theme.js";
import { BookIds, type ContentsEntry, contentsOf, fromTop, piecesOf } from "../export/one-file.js";
import { siteTitleOf } from "../page-facts.js";
import { contentOf } from "../pages/index.js";
import { Layout, type Page, type Piece } from "../pages/layout.js";

export interface PaperBook {
  hasContents: boolean;
  /** With these pages, by id, in its contents. Nothing else moves with them. */
  htmlWith(pageNumbers: ReadonlyMap<string, number>): Buffer;
}

class OnePage extends Layout {
  constructor(
    { targets, resolution }: Manual,
    private readonly ids: BookIds,
  ) {
    super("single", targets, resolution.words);
  }

  override hrefOf(address: Address): string {
    return pageUrl("", this.ids.at(address));
  }
}

const LONGEST_BLURB = 400;

/** A lone sentence before the first chapter would have a page to itself. */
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
    leadOf: (lead, node) => leadOnPaper(lead, node, settings.baseUrl),
  });
  const title = siteTitleOf(manual, settings);
  const layout = new OnePage(manual, ids);
  // The root's heading is the title page.
  const pieces = piecesOf(root).slice(1);
  // A rehype plugin would take the two parts for two documents.
  const blurb = !project.plugins.rehype && startsWithBlurb(pieces, manual) ? pieces.splice(0, 1) : [];
  const page: Page = {
    name: root.page,
    wish: root.page,
    identity: root.page,
    declared: root.page,
    title,
    pieces,
    weight: 0,
    nav: layout.nav,
    start: manual.targets.of(root),
  };
  const htmlOf = (some: Piece[]): Promise<Buffer[]> =>
    contentOf({ page: { ...page, pieces: some }, layout }, BOOK_THEME, { ...manual, resolution }, project);
  const onTitlePage = new Markup(blurb.length > 0 ? (await htmlOf(blurb)).join("") : "");
  const content = await htmlOf(pieces);
  const footer = new Markup(printOwnHast(footerOf({ ...manual, resolution }, { page, layout })));
  const entries = contentsOf(root, manual);
  const direction = directionOf(settings.language, settings.textDirection);
  const styles = new Markup(readFileSync(packageFile("theme/pdf.css"), "utf8"));

  const htmlWith = (pageNumbers: ReadonlyMap<string, number>): Buffer => {
    const list = (items: ContentsEntry[]): Markup => html`<ol>${items.map(item)}</ol>`;
    const item = ({ label, section, children }: ContentsEntry): Markup => {
      const id = ids.of(section);
      const number = id && html`<span class="leader"></span><span class="number">${pageNumbers.get(id)}</span>`;
      return html`<li class="to-${section.kind}"><a${id && html` href="${pageUrl("", id)}"`}><span>${label}</span>${number}</a>${children.length > 0 && list(children)}</li>\n`;
    };
    const opening = html`<!DOCTYPE html>
<html lang="${settings.language}" dir="${direction ?? "ltr"}">
<head><meta charset="utf-8"/><title>${title}</title><style>${styles}</style></head>
<body>
<header id="${ids.of(root)}"><h1>${title}</h1>${root.subtitle && html`<p>${lineOf(root.subtitle, resolution)}</p>`}${onTitlePage}${footer}</header>
${entries.length > 0 && html`<nav><h1>${resolution.words.contents}</h1>${list(entries)}</nav>`}
<main>`;
    return Buffer.concat([Buffer.from(opening.html), ...content, Buffer.from("</main></body></html>")]);
  };
  return { hasContents: entries.length > 0, htmlWith };
}

/** A PDF holds its images, but a linked file is only on the site. */
function leadOnPaper(lead: Lead, node: Node, baseUrl: string | undefined): Lead {
  if (node.type !== "link" || lead.address) return lead;
  const url = lead.url ?? node.url;
  if (isAbsoluteUrl(url) && !url.startsWith("/")) return lead;
  const isReachable = baseUrl !== undefined && URL.canParse(fromTop(url), baseUrl);
  return isReachable ? { ...lead, url: new URL(fromTop(url), baseUrl).href } : { ...lead, isDead: true };
}
