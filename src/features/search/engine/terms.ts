import { bestIn, type SearchEntry } from "./entries.js";
import type { TextIndex } from "./texts.js";
import { QUALITY, SHORTEST_WITH_TYPO, type Vocabulary } from "./vocabulary.js";
import { isStopWord } from "./words.js";

/** One word of a query, and where the book has it. */
export interface Term {
  word: string;
  /** How well the word matches each part in the vocabulary. */
  qualities: Float32Array;
  /** How well the word matches each entry's name and text, from 0 to 1. */
  inName: Float32Array;
  inText: Float32Array;
  /** BM25's inverse document frequency. */
  rarity: number;
  /** Whether the book lacks the word, so that similar spellings are matched instead. */
  isTypo: boolean;
}

/** The weight of a match in a section's id or parent title, relative to one in its own title. */
const SURROUNDINGS = 0.6;

/** Looks up the words of a query, with a cache, since each keystroke repeats all but the last word. */
export class Terms {
  readonly #known = new Map<string, Term | undefined>();

  constructor(
    private readonly entries: SearchEntry[],
    private readonly vocabulary: Vocabulary,
    private readonly texts: TextIndex,
  ) {}

  /** Clears the cache. Call it when more texts have loaded. */
  forget(): void {
    this.#known.clear();
  }

  of(word: string, isLast: boolean): Term {
    if (this.#known.size > 80) this.forget();
    const key = isLast ? `${word}…` : word;
    if (!this.#known.has(key)) this.#known.set(key, this.#find(word, isLast));
    return this.#known.get(key) as Term;
  }

  /**
   * The term for two words joined, if a name has them so, as in `hostName`. The query's last word may be unfinished.
   */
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
    // A short word or a stop word is complete if another follows it, so it only matches whole words.
    const found = this.#atLeast(!isLast && (word.length < 3 || isStopWord(word)) ? QUALITY.words : 0, word);
    const inText = this.texts.strengthsOf(word, isLast);
    const isKnown = found.some((quality) => quality > QUALITY.shortened + 0.01) || inText.some(Boolean);
    if (isKnown || word.length < SHORTEST_WITH_TYPO) return this.#term(word, found, inText, false);
    return this.#term(word, this.vocabulary.qualitiesWithTypos(word), this.texts.strengthsNear(word), true);
  }

  #term(word: string, qualities: Float32Array, inText: Float32Array, isTypo: boolean): Term {
    const { entries } = this;
    const inName = new Float32Array(entries.length);
    let matchCount = 0;
    for (let index = 0; index < entries.length; index++) {
      const { names, surroundings } = entries[index] as SearchEntry;
      let best = SURROUNDINGS * bestIn(surroundings, qualities);
      for (const name of names) best = Math.max(best, bestIn(name, qualities));
      inName[index] = best;
      if (best > QUALITY.substring + 0.01 || (inText[index] as number) > 0) matchCount++;
    }
    const rarity = Math.log(1 + (entries.length - matchCount + 0.5) / (Math.max(matchCount, 1) + 0.5));
    return { word, qualities, inName, inText, rarity, isTypo };
  }
}
