import type { Section } from "../../book/model.js";
import { pageUrl } from "../../tree/url.js";
import { html, type Markup } from "../../write/html/markup.js";
import type { Frames } from "../body.js";
import { hrefOfEntry, type Layout, type NavEntry, type Page } from "../layout/model.js";

/** The front page shows two levels of the book, as long as that stays a page that one can take in. */
const MOST_IN_CONTENTS = 600;

export function themeFrames(page: Page, layout: Layout, editUrlOf: (section: Section) => string | undefined): Frames {
  const firstFile = page.pieces[0]?.section.origin.file;
  const isFront = page.entry === layout.nav;
  return {
    style: "theme",
    levelOf: (_, depth) => depth,
    heading(section, level, title, subtitle) {
      const { id, opensFile, origin } = section;
      const editUrl = opensFile && origin.file !== firstFile ? editUrlOf(section) : undefined;
      const edit = editUrl && html`<a class="edit" href="${editUrl}" aria-label="Edit this section"></a>`;
      return html`<h${level} class="title" id="${id}">${title.html ? title : id}<a class="permalink" href="${pageUrl("", id)}" aria-label="Permalink"></a>${edit}</h${level}>${
        subtitle && html`<p class="subtitle">${subtitle}</p>`
      }`;
    },
    contents(entries) {
      if (entries.some(({ count }) => count !== undefined)) {
        const items = entries.map((entry) => html`<li>${link(entry, page)} <span>${entry.count}</span></li>`);
        return html`<ul class="option-groups">${items}</ul>\n`;
      }
      const size = entries.reduce((sum, { children }) => sum + children.length, entries.length);
      const isDeep = isFront && size <= MOST_IN_CONTENTS && entries.some(({ children }) => children.length > 0);
      return html`<div class="toc${isDeep && " deep"}">${list(entries, page, isDeep ? 2 : 1)}</div>\n`;
    },
  };
}

function link(entry: NavEntry, from: Page): Markup {
  if (!entry.page) return html`<span>${entry.label}</span>`;
  return html`<a href="${entry.page === from && entry.id ? pageUrl("", entry.id) : hrefOfEntry(entry)}">${entry.label}</a>`;
}

/** A group has no page to list its members on, so they are always shown. */
function list(entries: NavEntry[], from: Page, depth: number): Markup {
  const items = entries.map((entry) => {
    const children = entry.children.filter(({ count }) => count === undefined);
    const showsChildren = children.length > 0 && (depth > 1 || !entry.page);
    return html`<li>${link(entry, from)}${showsChildren && list(children, from, depth - 1)}</li>`;
  });
  return html`<ul>${items}</ul>`;
}
