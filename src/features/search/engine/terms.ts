import { bestIn, type Entry } from "./entries.js";
import type { Texts } from "./texts.js";
import { QUALITY, SHORTEST_WITH_TYPO, type Vocabulary } from "./vocabulary.js";
import { isFiller } from "./words.js";

/** One word of a query, and where the book has it. */
export interface Term {
  word: string;
  /** For each part in the vocabulary. */
  qualities: Float32Array;
  /** For each entry, from 0 to 1. */
  inName: Float32Array;
  inText: Float32Array;
  /** BM25's inverse document frequency. */
  rarity: number;
  /** The book does not have the word, so those that are spelled alike stand in. */
  isTypo: boolean;
}

/** What a match in a section's id or in the title above counts, beside one in its own title. */
const SURROUNDINGS = 0.6;

/** Looks words up. While one types, all but the last are asked for again. */
export class Terms {
  readonly #known = new Map<string, Term | undefined>();

  constructor(
    private readonly entries: Entry[],
    private readonly vocabulary: Vocabulary,
    private readonly texts: Texts,
  ) {}

  /** More texts have arrived. */
  forget(): void {
    this.#known.clear();
  }

  of(word: string, isLast: boolean): Term {
    if (this.#known.size > 80) this.forget();
    const key = isLast ? `${word}…` : word;
    if (!this.#known.has(key)) this.#known.set(key, this.#find(word, isLast));
    return this.#known.get(key) as Term;
  }

  /** Two words as one, where a name has them so. The last of a query may be unfinished. */
  joined(word: string, isLast: boolean): Term | undefined {
    const key = `${word}${isLast ? "…" : ""} joined`;
    if (!this.#known.has(key)) {
      const qualities = this.#atLeast(isLast ? QUALITY.wordPrefix : QUALITY.words, word);
      const none = new Float32Array(this.entries.length);
      this.#known.set(key, qualities.some(Boolean) ? this.#term(word, qualities, none, false) : undefined);
    }
    return this.#known.get(key);
  }

  #atLeast(least: number, word: string): Float32Array {
    const qualities = this.vocabulary.qualitiesOf(word).slice();
    for (let part = 0; part < qualities.length; part++)
      if ((qualities[part] as number) < least - 0.01) qualities[part] = 0;
    return qualities;
  }

  #find(word: string, isLast: boolean): Term {
    // A short or a filling word that is followed by another is whole.
    const found = this.#atLeast(!isLast && (word.length < 3 || isFiller(word)) ? QUALITY.words : 0, word);
    const inText = this.texts.strengthsOf(word, isLast);
    const isKnown = found.some((quality) => quality > QUALITY.shortened + 0.01) || inText.some(Boolean);
    if (isKnown || word.length < SHORTEST_WITH_TYPO) return this.#term(word, found, inText, false);
    return this.#term(word, this.vocabulary.qualitiesWithTypos(word), this.texts.strengthsNear(word), true);
  }

  #term(word: string, qualities: Float32Array, inText: Float32Array, isTypo: boolean): Term {
    const { entries } = this;
    const inName = new Float32Array(entries.length);
    let holders = 0;
    for (let index = 0; index < entries.length; index++) {
      const { names, surroundings } = entries[index] as Entry;
      let best = SURROUNDINGS * bestIn(surroundings, qualities);
      for (const name of names) best = Math.max(best, bestIn(name, qualities));
      inName[index] = best;
      if (best > QUALITY.substring + 0.01 || (inText[index] as number) > 0) holders++;
    }
    const rarity = Math.log(1 + (entries.length - holders + 0.5) / (Math.max(holders, 1) + 0.5));
    return { word, qualities, inName, inText, rarity, isTypo };
  }
}
