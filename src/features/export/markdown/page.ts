import { pageUrl, seenFrom } from "../../../core/common/url.js";
import { headingOf } from "../../../core/model/book.js";
import type { Manual } from "../../../core/model/manual.js";
import type { FootnoteDefinition, Node } from "../../../core/model/nodes.js";
import type { ResolvedLink } from "../../../core/model/resolution.js";
import { walk } from "../../../core/model/walk.js";
import type { NavNode, Page, Piece } from "../../../core/site/pages/layout.js";
import type { PageView } from "../../../core/site/pages/theme.js";
import { Relocated } from "../relocated.js";
import { type LinkItem, linkList, writeDocument } from "./document.js";

/** A page of a site as Markdown, whose links lead to the Markdown of the others. */
export function writePage(view: PageView, manual: Manual): string {
  const { page, layout } = view;
  const urlOf = (target: Page, id?: string): string =>
    seenFrom(page.name, pageUrl(target === page && id ? "" : markdownNameOf(target), id));
  const resolvedLinkOf = (resolved: ResolvedLink): ResolvedLink =>
    resolved.address
      ? { ...resolved, url: urlOf(layout.pageOf(resolved.address) ?? page, resolved.address.id) }
      : resolved;
  const itemOf = (nav: NavNode): LinkItem => ({
    label: nav.label,
    url: nav.page && urlOf(nav.page, nav.id),
    // A group has no page of its own, so its members are nested under it.
    children: nav.page ? [] : nav.children.map(itemOf),
  });
  return writeDocument([...page.pieces, ...borrowedNotes(view, manual)], {
    resolution: new Relocated(manual.resolution, { resolvedLinkOf }),
    headingOf,
    anchorOf: ({ id }) => id,
    contents: (navs) => linkList(navs.map(itemOf)),
  });
}

/** The footnotes that this page refers to but another page holds. Markdown needs them in the same file. */
function borrowedNotes({ page, layout }: PageView, { resolution, targets, root }: Manual): Piece[] {
  const notes = new Set<FootnoteDefinition>();
  const visit = (node: Node): void => {
    const address = node.type === "footnoteReference" ? resolution.resolvedLinkOf(node).address : undefined;
    const note = address && layout.pageOf(address) !== page ? targets.at(address)?.node : undefined;
    if (note?.type !== "footnoteDefinition" || notes.has(note)) return;
    notes.add(note);
    walk(note.children, visit);
  };
  for (const piece of page.pieces)
    walk(piece.type === "blocks" ? piece.blocks : piece.type === "heading" ? piece.section.title : [], visit);
  return notes.size > 0
    ? [{ type: "blocks", blocks: [{ type: "footnotes", children: [...notes] }], section: root }]
    : [];
}

export const markdownNameOf = ({ name }: Page): string => name.replace(/(\.\w+)?$/, ".md");
