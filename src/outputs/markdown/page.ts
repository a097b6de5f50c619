import { pageUrl, seenFrom } from "../../common/url.js";
import { headingOf } from "../../model/book.js";
import type { Manual } from "../../model/manual.js";
import type { FootnoteDefinition, Node } from "../../model/nodes.js";
import { type Lead, Relocated } from "../../model/resolution.js";
import { walk } from "../../model/walk.js";
import type { NavNode, Page, Piece } from "../pages/layout.js";
import type { PageView } from "../pages/theme.js";
import { type LinkItem, linkList, writeDocument } from "./document.js";
import { markdownNameOf } from "./llms.js";

/** A page of a site as Markdown, whose links lead to the Markdown of the others. */
export function writePage(view: PageView, manual: Manual): string {
  const { page, layout } = view;
  const urlOf = (target: Page, id?: string): string =>
    seenFrom(page.name, pageUrl(target === page && id ? "" : markdownNameOf(target), id));
  const leadOf = (lead: Lead): Lead =>
    lead.address ? { ...lead, url: urlOf(layout.pageOf(lead.address) ?? page, lead.address.id) } : lead;
  const itemOf = (nav: NavNode): LinkItem => ({
    label: nav.label,
    url: nav.page && urlOf(nav.page, nav.id),
    // A group has no page to list its members on.
    children: nav.page ? [] : nav.children.map(itemOf),
  });
  return writeDocument([...page.pieces, ...borrowedNotes(view, manual)], {
    resolution: new Relocated(manual.resolution, { leadOf }),
    headingOf,
    anchorOf: ({ id }) => id,
    contents: (navs) => linkList(navs.map(itemOf)),
  });
}

/** In Markdown, a note must stand in the file that refers to it. */
function borrowedNotes({ page, layout }: PageView, { resolution, targets, root }: Manual): Piece[] {
  const notes = new Set<FootnoteDefinition>();
  const visit = (node: Node): void => {
    const address = node.type === "footnoteReference" ? resolution.leadOf(node).address : undefined;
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
