import { editDistance } from "../../../core/diagnostics/suggest.js";
import { isUnspaced, stemOf, wordsIn } from "./words.js";

/** How well a word matches one part of a name. */
export const QUALITY = {
  exact: 1,
  /** A wildcard, or a concrete name where the option has `<name>`. */
  standIn: 0.9,
  /** The whole part has the same stem as the word. */
  stem: 0.88,
  /** The word is one or more whole words of the part. */
  words: 0.85,
  /** The end of a word, as `ssh` is of `openssh`. */
  suffix: 0.72,
  prefix: 0.7,
  wordPrefix: 0.6,
  typo: 0.5,
  /** The part has only the start of the word, as in `auth`. */
  shortened: 0.3,
  substring: 0.3,
} as const;

const SHORTEST_INSIDE = 3;
export const SHORTEST_WITH_TYPO = 4;
const SHORTEST_WITH_TWO_TYPOS = 11;

/** The distinct parts of all names. There are far fewer than names, so each word is compared with these only. */
export class Vocabulary {
  /** The words of each part, joined. */
  readonly keys: string[] = [];
  /** Each part as the names have it. */
  readonly written: string[] = [];
  readonly isPlaceholder: boolean[] = [];
  /** How many names have each part. */
  readonly uses: number[] = [];
  readonly #words: string[][] = [];
  readonly #indices = new Map<string, number>();
  readonly #cache = new Map<string, Float32Array>();

  #rarities?: Float32Array;

  /** Each part's rarity, from 0 for the most common to 1. It is cached, so read it only once all names are added. */
  get rarities(): Float32Array {
    if (this.#rarities) return this.#rarities;
    const most = Math.log(this.uses.reduce((a, b) => Math.max(a, b), 20));
    this.#rarities = Float32Array.from(this.uses, (uses, part) =>
      this.isPlaceholder[part] ? 0 : 1 - Math.log(uses) / most,
    );
    return this.#rarities;
  }

  indexOf(written: string): number {
    let index = this.#indices.get(written);
    if (index === undefined) {
      const isPlaceholder = written === "*" || written.startsWith("<");
      const words = isPlaceholder ? [] : wordsIn(written);
      index = this.#words.push(words) - 1;
      this.keys.push(words.join("") || written);
      this.written.push(written);
      this.isPlaceholder.push(isPlaceholder);
      this.#indices.set(written, index);
    }
    this.uses[index] = (this.uses[index] ?? 0) + 1;
    return index;
  }

  /** How well a word matches each part. It is cached, since each keystroke repeats all but the last word. */
  qualitiesOf(word: string): Float32Array {
    if (this.#cache.size > 150) this.#cache.clear();
    let qualities = this.#cache.get(word);
    if (!qualities) {
      qualities = word.includes("*") ? this.#wildcardQualities(word.split("*")) : this.#qualities(word);
      this.#cache.set(word, qualities);
    }
    return qualities;
  }

  /** Like `qualitiesOf`, but a part or one of its words may also be one edit away, or two if it is long. */
  qualitiesWithTypos(word: string): Float32Array {
    const qualities = this.qualitiesOf(word).slice();
    if (word.length < SHORTEST_WITH_TYPO) return qualities;
    const most = word.length < SHORTEST_WITH_TWO_TYPOS ? 1 : 2;
    const isNear = (other: string): boolean => editDistance(word, other, most) <= most;
    for (let part = 0; part < qualities.length; part++) {
      if ((qualities[part] as number) >= QUALITY.typo) continue;
      if (isNear(this.keys[part] as string)) qualities[part] = QUALITY.typo;
      else if (word.length > SHORTEST_WITH_TYPO && this.#words[part]?.some(isNear))
        qualities[part] = 0.8 * QUALITY.typo;
    }
    return qualities;
  }

  #wildcardQualities(pieces: string[]): Float32Array {
    return Float32Array.from(this.keys, (key) => (matchesWildcard(pieces, key) ? QUALITY.standIn : 0));
  }

  #qualities(word: string): Float32Array {
    const qualities = new Float32Array(this.keys.length);
    const stem = stemOf(word);
    // A quick filter: every matching part contains these first letters.
    const start = word.slice(0, Math.max(SHORTEST_INSIDE, Math.min(4, stem.length - 1)));
    for (let part = 0; part < qualities.length; part++)
      if (this.keys[part]?.includes(start) && !this.isPlaceholder[part])
        qualities[part] = this.#quality(word, stem, part);
    return qualities;
  }

  #quality(word: string, stem: string, part: number): number {
    const [key, words] = [this.keys[part] as string, this.#words[part] as string[]];
    if (key === word) return QUALITY.exact;
    if (key.length <= word.length + 5 && stemOf(key) === stem) return QUALITY.stem;
    const ends = new Set<number>();
    let best = 0;
    let end = 0;
    for (const own of words) {
      end += own.length;
      ends.add(end);
      if (own[0] !== word[0]) continue;
      const ownStem = stemOf(own);
      if (ownStem === stem) return QUALITY.words;
      if (stem.length > SHORTEST_INSIDE && ownStem.startsWith(stem)) best = Math.max(best, QUALITY.wordPrefix);
      if (own.length > SHORTEST_INSIDE && word.startsWith(own)) best = Math.max(best, QUALITY.shortened);
    }
    for (let at = key.indexOf(word); at >= 0; at = key.indexOf(word, at + 1)) {
      const [startsWord, endsWord] = [at === 0 || ends.has(at), ends.has(at + word.length)];
      if (startsWord && endsWord) return QUALITY.words;
      if (startsWord) best = Math.max(best, at === 0 ? QUALITY.prefix : QUALITY.wordPrefix);
      else if (isUnspaced(word)) best = Math.max(best, QUALITY.suffix);
      else if (word.length >= SHORTEST_INSIDE)
        best = Math.max(best, endsWord && at > 2 ? QUALITY.suffix - 0.04 : QUALITY.substring);
    }
    return best;
  }
}

function matchesWildcard(pieces: string[], key: string): boolean {
  const [first = "", last = ""] = [pieces[0], pieces.at(-1)];
  if (!key.startsWith(first) || !key.endsWith(last)) return false;
  let at = first.length;
  for (const piece of pieces.slice(1, -1)) {
    at = key.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return at <= key.length - last.length;
}
