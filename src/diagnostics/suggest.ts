/** The number of edits from one word to another, a swap of neighbours counting as one. Stops above `limit`. */
export function editDistance(a: string, b: string, limit: number, fromA = 0, fromB = 0): number {
  const gap = Math.abs(a.length - fromA - (b.length - fromB));
  if (gap > limit) return limit + 1;
  let i = fromA;
  let j = fromB;
  for (; i < a.length && j < b.length && a.charCodeAt(i) === b.charCodeAt(j); i++) j++;
  if (i === a.length || j === b.length) return gap;
  if (limit === 0) return 1;
  const isSwap = a[i] === b[j + 1] && a[i + 1] === b[j];
  const rest = Math.min(
    editDistance(a, b, limit - 1, i + 1, j + 1),
    editDistance(a, b, limit - 1, i + 1, j),
    editDistance(a, b, limit - 1, i, j + 1),
    isSwap ? editDistance(a, b, limit - 1, i + 2, j + 2) : limit,
  );
  return 1 + rest;
}

/** The name that a mistyped word most likely meant, if any is close. */
export function nearest(word: string, names: Iterable<string>): string | undefined {
  const wanted = word.toLowerCase();
  let limit = wanted.length < 5 ? 1 : wanted.length < 12 ? 2 : 3;
  let best: string | undefined;
  for (const name of names) {
    if (name === word || Math.abs(name.length - wanted.length) > limit) continue;
    const distance = editDistance(wanted, name.toLowerCase(), limit);
    if (distance > limit) continue;
    if (distance === 0) return name;
    best = name;
    limit = distance - 1;
  }
  return best;
}

export function didYouMean(word: string, names: Iterable<string>): string | undefined {
  const name = nearest(word, names);
  return name === undefined ? undefined : `did you mean "${name}"?`;
}

/** The nearest of a few names, or else all of them. */
export const chooseFrom = (word: string, names: readonly string[]): string =>
  didYouMean(word, names) ?? `use one of: ${names.join(", ")}`;

/** Suggests from long lists, and stops once that has cost too much, so that thousands of faults stay cheap. */
export class Suggester {
  readonly #known = new Map<string, string | undefined>();
  #comparisonsLeft = 2_000_000;

  nearest(word: string, names: ReadonlyMap<string, unknown>): string | undefined {
    if (!this.#known.has(word) && this.#comparisonsLeft > 0) {
      this.#comparisonsLeft -= names.size;
      this.#known.set(word, nearest(word, names.keys()));
    }
    return this.#known.get(word);
  }
}
