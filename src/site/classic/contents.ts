import { type Book, childrenOf, type Section } from "../../book/model.js";
import type { Targets } from "../../book/targets.js";
import { type Address, type Inline, text } from "../../tree/nodes.js";
import { capitalised } from "../../tree/text.js";
import { asLabel } from "../../tree/walk.js";
import { writeHtml } from "../../write/html/index.js";
import { html, Markup } from "../../write/html/markup.js";

type HrefOf = (address: Address) => string;

const inline = (nodes: Inline[], hrefOf: HrefOf): Markup =>
  new Markup(writeHtml(asLabel(nodes), { style: "classic", level: 1, hrefOf }));

/** A section's children to a depth. Parts and groups do not count as a level. */
function items(parent: Section, depth: number, hrefOf: HrefOf): Markup[] {
  if (depth <= 0) return [];
  return childrenOf(parent).map((section) => {
    const { kind, label, letter, title, isOpen } = section;
    const below = items(section, kind === "part" || kind === "group" ? depth : depth - 1, hrefOf);
    const name = label ?? inline(letter ? [text(`${letter}. `), ...title] : title, hrefOf);
    if (kind === "group") {
      return html`<dt><details${isOpen && html` open=""`}><summary>${name}</summary><dl>${below}</dl></details></dt>`;
    }
    return html`<dt><span class="${kind}"><a href="${hrefOf(section)}">${name}</a></span></dt>${below.length > 0 && html`<dd><dl>${below}</dl></dd>`}`;
  });
}

export function tableOfContents(section: Section, depth: number, hrefOf: HrefOf): Markup | undefined {
  const entries = items(section, depth, hrefOf);
  if (entries.length === 0) return undefined;
  return html`<div class="toc">${section.kind !== "section" && html`<p><strong>Table of Contents</strong></p>`}<dl class="toc">${entries}</dl></div>`;
}

/** The book's contents, and its lists of figures and examples. */
export function sidebar(book: Book, targets: Targets, depth: number, hrefOf: HrefOf): Markup | undefined {
  const contents = tableOfContents(book.root, depth, hrefOf);
  const lists = (["figure", "example"] as const).map((type) => {
    const exhibits = [...targets.ids.values()].flatMap((target) => {
      const { node } = target;
      return node?.type === type && node.number
        ? [{ number: node.number, caption: node.caption ?? [], href: hrefOf(target) }]
        : [];
    });
    const rows = exhibits
      .sort((a, b) => a.number - b.number)
      .map(({ number, caption, href }) => html`<dt>${number}. <a href="${href}">${inline(caption, hrefOf)}</a></dt>`);
    return (
      rows.length > 0 &&
      html`<div class="list-of-${type}s"><p><strong>List of ${capitalised(type)}s</strong></p><dl>${rows}</dl></div>`
    );
  });
  return contents && html`<nav class="toc-sidebar">${contents}${lists}</nav>`;
}
