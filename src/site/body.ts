import { headingOf, type Section } from "../book/model.js";
import type { Block } from "../tree/nodes.js";
import { append } from "../tree/walk.js";
import type { HtmlContext, HtmlStyle } from "../write/html/context.js";
import { writeHtml } from "../write/html/index.js";
import { type Chunk, html, Markup } from "../write/html/markup.js";
import { OptionWriter } from "../write/html/option.js";
import type { Entries } from "./entries/index.js";
import type { PreparedEntry } from "./entries/prepare.js";
import type { Layout, NavEntry, Page, Piece } from "./layout/model.js";

/** How a kind of site frames the content of its pages. */
export interface Frames {
  style: HtmlStyle;
  /** `depth` counts from 1 at the top of the page. */
  levelOf(section: Section, depth: number): number;
  heading(section: Section, level: number, title: Markup, subtitle: Markup | undefined): Markup;
  contents(entries: NavEntry[]): Markup;
}

/** Browsers can skip the layout of a list that is out of view, so a long one is written in parts. */
const OPTIONS_PER_LIST = 50;

function isWithin(section: Section | undefined, ancestor: Section): boolean {
  return section !== undefined && (section === ancestor || isWithin(section.parent, ancestor));
}

/** The content of a page: its pieces, nested in their sections. */
export function writeBody(page: Page, layout: Layout, frames: Frames, entries: Entries): Chunk[] {
  const { style } = frames;
  const tag = style === "theme" ? "section" : "div";
  const open: { section: Section; level: number }[] = [];
  const base = page.pieces[0]?.type === "title" ? 1 : 0;
  const contextAt = (level: number): HtmlContext => ({
    style,
    level,
    hrefOf: (address) => layout.hrefOf(address, page),
  });
  const parts: Chunk[] = [];
  let blocks: Block[] = [];
  const flush = (): void => {
    if (blocks.length > 0) parts.push(writeHtml(blocks, contextAt(open.at(-1)?.level ?? 1)), "\n");
    blocks = [];
  };
  for (const piece of page.pieces) {
    const { section } = piece;
    const leaves = (): boolean => open.length > 0 && !isWithin(section, open.at(-1)?.section as Section);
    if (piece.type !== "block" || leaves()) flush();
    for (; leaves(); open.pop()) parts.push(`</${tag}>\n`);
    if (piece.type === "block") blocks.push(piece.block);
    else if (piece.type !== "heading") append(parts, writePiece(piece, frames, entries, contextAt(1)));
    else {
      const level = Math.min(6, frames.levelOf(section, base + open.length + 1));
      const inline = (nodes: Section["title"]): Markup => new Markup(writeHtml(nodes, contextAt(level)));
      const heading = frames.heading(
        section,
        level,
        inline(headingOf(section)),
        section.subtitle && inline(section.subtitle),
      );
      const kind =
        section.kind === "page" ? "chapter" : section.kind === "function" ? "section function" : section.kind;
      parts.push(`<${tag} class="${kind}">`, heading.html, "\n");
      open.push({ section, level });
    }
  }
  flush();
  parts.push(`</${tag}>\n`.repeat(open.length));
  return parts;
}

function writePiece(
  piece: Exclude<Piece, { type: "heading" | "block" }>,
  frames: Frames,
  entries: Entries,
  context: HtmlContext,
): Chunk[] {
  switch (piece.type) {
    case "title":
      return [html`<h1 class="title${piece.isCode && " option-group"}">${piece.text}</h1>\n`.html];
    case "listAnchor":
      return piece.list.id ? [html`<span id="${piece.list.id}"></span>`.html] : [];
    case "contents":
      return [frames.contents(piece.entries).html];
    case "options": {
      const writer = new OptionWriter(context);
      const parts: Chunk[] = [];
      for (const [index, option] of piece.options.entries()) {
        if (index % OPTIONS_PER_LIST === 0)
          parts.push(`${index > 0 ? "</dl>" : ""}<dl class="variablelist options">\n`);
        const entry = entries.get(option) as PreparedEntry;
        parts.push("html" in entry ? entry.html : writer.write(entry));
      }
      parts.push("</dl>\n");
      return parts;
    }
  }
}
