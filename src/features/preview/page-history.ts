/** Groups the pages that `others` lacks by the last shared page before them. */
function gapsIn(pages: readonly string[], others: ReadonlySet<string>): Map<string, string[]> {
  let gap: string[] = [];
  const gaps = new Map([["", gap]]);
  for (const page of pages) {
    if (others.has(page)) {
      gap = [];
      gaps.set(page, gap);
    } else gap.push(page);
  }
  return gaps;
}

/**
 * Detects renamed pages between builds, so that an open tab can follow. Editing an id renames a page, and the only clue
 * is that the new page has the old one's place in the reading order.
 */
export class PageHistory {
  /** From each former name to the latest. */
  readonly renamed = new Map<string, string>();
  #pages: readonly string[] = [];

  /** Records the pages of a new build, in reading order. */
  note(pages: readonly string[]): void {
    const arrivals = gapsIn(pages, new Set(this.#pages));
    const successors = new Map<string, string>();
    for (const [before, gone] of gapsIn(this.#pages, new Set(pages))) {
      const come = arrivals.get(before);
      if (come?.length !== gone.length) continue;
      for (const [index, page] of gone.entries()) successors.set(page, come[index] as string);
    }
    for (const [from, to] of [...this.renamed, ...successors]) this.renamed.set(from, successors.get(to) ?? to);
    for (const page of pages) this.renamed.delete(page);
    this.#pages = pages;
  }
}
