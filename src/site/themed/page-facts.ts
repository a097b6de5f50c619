import { lineOf, plural } from "../../tree/text.js";
import type { NavEntry, Page } from "../layout/model.js";

const LONGEST_DESCRIPTION = 160;

/** The sidebar's entries above a page, from the top. */
export function trailOf({ entry, pieces }: Page): NavEntry[] {
  const trail: NavEntry[] = [];
  // A page that only goes on with its entry, or shares out its options, lies under it.
  for (let above = entry.page?.pieces === pieces ? entry.parent : entry; above; above = above.parent)
    trail.unshift(above);
  return trail;
}

/** Many sections are called "Highlights" or "Usage", so their pages also name the one above. */
export function documentTitleOf(page: Page, siteTitle: string): string {
  const trail = trailOf(page);
  const [first] = page.pieces;
  if (trail.length === 0) return siteTitle;
  const needsContext = trail.length > 1 && first?.type === "heading" && first.section.kind !== "chapter";
  return [page.title, ...(needsContext ? [trail.at(-1)?.label] : []), siteTitle].join(" · ");
}

export function descriptionOf(page: Page, siteTitle: string): string {
  for (const piece of page.pieces) {
    if (piece.type !== "block" || piece.block.type !== "paragraph") continue;
    const text = lineOf(piece.block.children);
    if (text.length > LONGEST_DESCRIPTION)
      return `${text.slice(0, LONGEST_DESCRIPTION).replace(/\s\S*$|[\ud800-\udbff]$/, "")}…`;
    if (text) return text;
  }
  const own = page.pieces.reduce((sum, piece) => sum + (piece.type === "options" ? piece.options.length : 0), 0);
  const count = page.entry.page === page ? (page.entry.count ?? own) : own;
  if (count > 0) return `${page.title}: ${plural(count, "option")} in ${siteTitle}, with types, defaults and examples.`;
  return page.title === siteTitle ? `The contents of ${siteTitle}.` : `${page.title}, in ${siteTitle}.`;
}
