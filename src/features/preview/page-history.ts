/** The pages of one list that the other lacks, under the last page before them that both have. */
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
 * A page's name comes from its id, so editing the id renames it. Nothing in the sources links the two names, but
 * the new page stands where the old one stood in the order of reading.
 */
export class PageHistory {
  /** From each former name to the latest. */
  readonly renamed = new Map<string, string>();
  #pages: readonly string[] = [];

  /** Call it with the pages of each new site, in their order. */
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
