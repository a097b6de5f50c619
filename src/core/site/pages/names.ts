import { safeStem, shortHash, UniqueNames } from "../../common/names.js";
import { folderOf } from "../../common/url.js";
import type { Page } from "./layout.js";

/** The name of a declared page in the single layout, when the split layout has the name itself. */
export const singleName = (declared: string): string => declared.replace(/(\.\w+)$/, ".single$1");

/**
 * Names the pages that have no name yet. When several want the same name, the one that preferred exactly that name
 * keeps it, or else the first. The others get a hash of their `identity` appended.
 */
export function namePages(pages: readonly Page[], taken: Iterable<string>): void {
  const reserved = new Set(Array.from(taken, (name) => name.toLowerCase().replace(/\.\w+$/, "")));
  const pagesByStem = new Map<string, Page[]>();
  for (const page of pages.filter(({ name }) => !name)) {
    // The page goes in its declared page's folder, so that the relative URLs in its content still work.
    const stem = folderOf(page.declared) + safeStem(page.preferredName);
    if (!pagesByStem.has(stem)) pagesByStem.set(stem, []);
    pagesByStem.get(stem)?.push(page);
  }
  const others = new UniqueNames((stem) => reserved.has(stem) || pagesByStem.has(stem));
  for (const [stem, claimants] of pagesByStem) {
    const keeper = reserved.has(stem.toLowerCase())
      ? undefined
      : (claimants.find(({ preferredName }) => folderOf(stem) + preferredName === stem) ?? claimants[0]);
    for (const page of claimants)
      page.name = `${page === keeper ? stem : others.claim(`${stem}-${shortHash(page.identity)}`)}.html`;
  }
}
