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

const MOST_EDITS = 2;

function isSameInAnyCase(a: string, b: string): boolean {
  for (let at = a.length - 1; at >= 0; at--) if ((a.charCodeAt(at) | 32) !== (b.charCodeAt(at) | 32)) return false;
  return true;
}

/** The name that a mistyped word most likely meant, if any is close. */
export function nearest(word: string, names: Iterable<string>): string | undefined {
  let limit = word.length < 5 ? 1 : MOST_EDITS;
  let best: string | undefined;
  for (const name of names) {
    if (name === word) continue;
    if (name.length === word.length && isSameInAnyCase(name, word)) return name;
    const distance = editDistance(word, name, limit);
    if (distance > limit) continue;
    best = name;
    limit = distance - 1;
  }
  return best;
}

export function didYouMean(word: string, names: Iterable<string>): string | undefined {
  const name = nearest(word, names);
  return name === undefined ? undefined : `did you mean "${name}"?`;
}

/** A hint that suggests the nearest of `names`, or else lists them all. */
export const chooseFrom = (word: string, names: readonly string[]): string =>
  didYouMean(word, names) ?? `use one of: ${names.join(", ")}`;

/** Suggests from long lists, and stops once that has cost too much, so that thousands of faults stay cheap. */
export class Suggester {
  readonly #byLength = new Map<object, NamesOfLength[]>();
  #comparisonsLeft = 2_000_000;

  nearest(word: string, names: { keys(): Iterable<string> }): string | undefined {
    if (this.#comparisonsLeft <= 0) return undefined;
    const groups = this.#byLength.get(names) ?? groupedByLength(names.keys());
    this.#byLength.set(names, groups);
    const own = parityOf(word);
    const candidates: string[] = [];
    for (const group of groups.slice(Math.max(0, word.length - MOST_EDITS), word.length + MOST_EDITS + 1)) {
      group.parities ??= group.names.map(parityOf);
      this.#comparisonsLeft -= group.names.length;
      for (let at = 0; at < group.names.length; at++)
        if (mayBeNear(own ^ (group.parities[at] as number))) candidates.push(group.names[at] as string);
    }
    return nearest(word, candidates);
  }
}

interface NamesOfLength {
  names: string[];
  parities?: number[];
}

/** A bit for each letter, in either case, that a name has an odd number of. */
function parityOf(name: string): number {
  let bits = 0;
  for (let at = 0; at < name.length; at++) bits ^= 1 << (name.charCodeAt(at) & 31);
  return bits;
}

/** An edit changes at most two bits of the parity. */
function mayBeNear(difference: number): boolean {
  let rest = difference;
  for (let bit = 0; bit < 2 * MOST_EDITS; bit++) rest &= rest - 1;
  return rest === 0;
}

function groupedByLength(names: Iterable<string>): NamesOfLength[] {
  const groups = Array.from({ length: 256 }, (): NamesOfLength => ({ names: [] }));
  for (const name of names) groups[name.length]?.names.push(name);
  return groups;
}
