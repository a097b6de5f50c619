// What a page is called and is about, for each output that lists or titles pages.
import { counted, filled } from "../common/strings.js";
import type { Manual } from "../model/manual.js";
import type { Resolution } from "../model/resolution.js";
import { titleOf } from "../model/sections.js";
import { lineOf } from "../model/text.js";
import type { Settings } from "../settings/settings.js";
import type { NavNode, Page } from "./pages/layout.js";

const LONGEST_DESCRIPTION = 160;

export const siteTitleOf = ({ root, resolution }: Manual, { title }: Settings): string =>
  title ?? root.label ?? titleOf(root, resolution);

/** The sidebar's items above a page, from the top. */
export function trailOf({ nav, pieces }: Page): NavNode[] {
  const trail: NavNode[] = [];
  // A continuation page, or one with a range of options, shares its sidebar item, so the trail includes that item.
  for (let above = nav.page?.pieces === pieces ? nav.parent : nav; above; above = above.parent) trail.unshift(above);
  return trail;
}

/** Many sections are called "Highlights" or "Usage", so their pages also name the one above. */
export function documentTitleOf(page: Page, siteTitle: string): string {
  const trail = trailOf(page);
  const [first] = page.pieces;
  if (first?.type === "heading" && first.section.documentTitle) return first.section.documentTitle;
  if (trail.length === 0) return siteTitle;
  const needsContext = trail.length > 1 && first?.type === "heading" && first.section.kind !== "chapter";
  return [page.title, ...(needsContext ? [trail.at(-1)?.label] : []), siteTitle].join(" · ");
}

export function descriptionOf(page: Page, siteTitle: string, resolution: Resolution): string {
  const [first] = page.pieces;
  const given = first?.type === "heading" && first.section.description?.replace(/\s+/g, " ").trim();
  if (given) return given;
  for (const block of page.pieces.flatMap((piece) => (piece.type === "blocks" ? piece.blocks : []))) {
    if (block.type !== "paragraph") continue;
    const text = lineOf(block.children, resolution);
    if (text.length > LONGEST_DESCRIPTION)
      return `${text.slice(0, LONGEST_DESCRIPTION).replace(/\s\S*$|[\ud800-\udbff]$/, "")}…`;
    if (text) return text;
  }
  const own = page.pieces.reduce((sum, piece) => sum + (piece.type === "options" ? piece.options.length : 0), 0);
  const count = page.nav.page === page ? (page.nav.count ?? own) : own;
  const { words } = resolution;
  if (count > 0) return filled(words.aboutOptions, page.title, counted(words.someOptions, count), siteTitle);
  return page.title === siteTitle
    ? filled(words.aboutContents, siteTitle)
    : filled(words.aboutPage, page.title, siteTitle);
}
