import { safeStem, shortHash, UniqueNames } from "../../common/names.js";
import { folderOf } from "../../common/url.js";
import type { Page } from "./layout.js";

/** The name of a declared page in the single layout, when the split layout has the name itself. */
export const singleName = (declared: string): string => declared.replace(/(\.\w+)$/, ".single$1");

/**
 * Names the pages that have none yet. A name depends on other pages only where they would share it: then the one
 * whose preferred name was that very name keeps it, and each other gets a hash of what it is.
 */
export function namePages(pages: readonly Page[], taken: Iterable<string>): void {
  const reserved = new Set(Array.from(taken, (name) => name.toLowerCase().replace(/\.\w+$/, "")));
  const rivals = new Map<string, Page[]>();
  for (const page of pages.filter(({ name }) => !name)) {
    // Beside its declared page, so that the relative URLs in its content hold.
    const stem = folderOf(page.declared) + safeStem(page.preferredName);
    if (!rivals.has(stem)) rivals.set(stem, []);
    rivals.get(stem)?.push(page);
  }
  const others = new UniqueNames((stem) => reserved.has(stem) || rivals.has(stem));
  for (const [stem, claimants] of rivals) {
    const keeper = reserved.has(stem.toLowerCase())
      ? undefined
      : (claimants.find(({ preferredName }) => folderOf(stem) + preferredName === stem) ?? claimants[0]);
    for (const page of claimants)
      page.name = `${page === keeper ? stem : others.claim(`${stem}-${shortHash(page.identity)}`)}.html`;
  }
}
