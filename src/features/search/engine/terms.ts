import { isStopWord } from "./common-words.js";
import type { SearchEntry } from "./entries.js";
import { Modules } from "./modules.js";
import type { TextIndex } from "./texts.js";
import { QUALITY, SHORTEST_WITH_TYPO, type Vocabulary } from "./vocabulary.js";

/** One word of a query, and where the book has it. */
export interface Term {
  word: string;
  /** How much of each part the word covers, from 0 to 1. */
  coverage: Float32Array;
  /** How well the word matches each entry's name and text, from 0 to 1. */
  inName: Float32Array;
  inText: Float32Array;
  /** The same for the words that the rest of the book has for an option. */
  inFurther: Float32Array;
  /** For a module's `enable` option: how common the word is in the module's other options. */
  inModule: Float32Array;
  /** BM25's inverse document frequency. */
  rarity: number;
  /** Whether the book lacks the word, so that similar spellings are matched instead. */
  isTypo: boolean;
}

/** The weight of a match in a section's id or parent title, relative to one in its own title. */
const SURROUNDINGS = 0.6;

/** The weight of a word from the thesaurus, relative to the one that was typed. */
const SYNONYM = 0.8;
/** A word is common in a module if about this share of its options have it, and a few more. */
const MODULE_SHARE = 0.15;

/** Where one word is found. */
type Places = Record<"qualities" | "coverage" | "inText" | "inFurther", Float32Array>;

function raise(target: Float32Array, values: Float32Array, factor: number): void {
  for (let at = 0; at < target.length; at++)
    if (factor * (values[at] as number) > (target[at] as number)) target[at] = factor * (values[at] as number);
}

/** Looks up the words of a query, with a cache, since each keystroke repeats all but the last word. */
export class Terms {
  readonly modules: Modules;
  /** For each part in the vocabulary, the entries that have it in a name, and those that have it in their surroundings. */
  readonly #named: number[][];
  readonly #surrounded: number[][];
  readonly #cache = new Map<string, Term | undefined>();

  constructor(
    private readonly entries: SearchEntry[],
    private readonly vocabulary: Vocabulary,
    private readonly texts: TextIndex,
    private readonly further: TextIndex,
  ) {
    this.modules = new Modules(entries, vocabulary);
    this.#named = vocabulary.keys.map(() => []);
    this.#surrounded = vocabulary.keys.map(() => []);
    for (const [index, { names, surroundings }] of entries.entries()) {
      for (const name of names) for (const part of name) this.#named[part]?.push(index);
      for (const part of surroundings) this.#surrounded[part]?.push(index);
    }
  }

  /** Call it when more texts have loaded. */
  clearCache(): void {
    this.#cache.clear();
  }

  of(word: string, isLast: boolean, synonyms: string[][]): Term {
    if (this.#cache.size > 80) this.clearCache();
    const key = `${word}${isLast ? "…" : ""}${synonyms}`;
    if (!this.#cache.has(key)) this.#cache.set(key, this.#find(word, isLast, synonyms));
    return this.#cache.get(key) as Term;
  }

  /**
   * The term for two words joined, if a name has them so, as in `hostName`. The query's last word may be unfinished.
   */
  joined(word: string, isLast: boolean): Term | undefined {
    const key = `${word}${isLast ? "…" : ""} joined`;
    if (!this.#cache.has(key)) {
      const qualities = this.#atLeast(isLast ? QUALITY.wordPrefix : QUALITY.words, word);
      const none = new Float32Array(this.entries.length);
      const places = { qualities, coverage: this.#coverage(word, qualities), inText: none, inFurther: none };
      this.#cache.set(key, qualities.some(Boolean) ? this.#term(word, places, false) : undefined);
    }
    return this.#cache.get(key);
  }

  #atLeast(least: number, word: string): Float32Array {
    const qualities = this.vocabulary.qualitiesOf(word).slice();
    for (let part = 0; part < qualities.length; part++)
      if ((qualities[part] as number) < least - 0.01) qualities[part] = 0;
    return qualities;
  }

  #coverage(word: string, qualities: Float32Array): Float32Array {
    const coverage = new Float32Array(qualities.length);
    for (let part = 0; part < qualities.length; part++) {
      const quality = qualities[part] as number;
      if (quality > QUALITY.words + 0.01) coverage[part] = 1;
      else if (quality > 0) {
        const { length } = this.vocabulary.keys[part] as string;
        coverage[part] = Math.min(word.length / length, length / word.length);
      }
    }
    return coverage;
  }

  #find(word: string, isLast: boolean, synonyms: string[][]): Term {
    // A short word or a stop word is complete if another follows it, so it only matches whole words.
    let qualities = this.#atLeast(!isLast && (word.length < 3 || isStopWord(word)) ? QUALITY.words : 0, word);
    let inText = this.texts.strengthsOf(word, isLast);
    const inFurther = this.further.strengthsOf(word, isLast);
    const isKnown =
      synonyms.length > 0 ||
      qualities.some((quality) => quality > QUALITY.typo) ||
      inText.some(Boolean) ||
      inFurther.some(Boolean);
    const isTypo = !isKnown && word.length >= SHORTEST_WITH_TYPO;
    if (isTypo) [qualities, inText] = [this.vocabulary.qualitiesWithTypos(word), this.texts.strengthsNear(word)];
    const places = { qualities, coverage: this.#coverage(word, qualities), inText, inFurther };
    for (const synonym of synonyms) this.#addSynonym(synonym, places);
    return this.#term(word, places, isTypo);
  }

  /** A synonym of several words is one part of a name, or all of them in a text. */
  #addSynonym(words: string[], places: Places): void {
    const key = words.join("");
    const qualities = this.#atLeast(key.length > 3 ? QUALITY.suffix - 0.04 : QUALITY.words, key);
    raise(places.qualities, qualities, SYNONYM);
    raise(places.coverage, this.#coverage(key, qualities), 1);
    raise(places.inText, this.texts.strengthsOfAll(words), SYNONYM);
    raise(places.inFurther, this.further.strengthsOfAll(words), SYNONYM);
  }

  #term(word: string, { qualities, coverage, inText, inFurther }: Places, isTypo: boolean): Term {
    const { entries } = this;
    const { switches, sizes, parts } = this.modules;
    const inName = new Float32Array(entries.length);
    const inModule = new Float32Array(entries.length);
    for (let part = 0; part < qualities.length; part++) {
      const quality = qualities[part] as number;
      if (quality === 0) continue;
      for (const index of this.#named[part] ?? []) if (quality > (inName[index] as number)) inName[index] = quality;
      for (const index of this.#surrounded[part] ?? [])
        inName[index] = Math.max(inName[index] as number, SURROUNDINGS * quality);
    }
    let matchCount = 0;
    for (let index = 0; index < entries.length; index++) {
      // A section's further words are its author's keywords, which count as its title does.
      if (parts[index] === -1)
        inName[index] = Math.max(inName[index] as number, Math.min(1, 2 * (inFurther[index] as number)));
      const best = inName[index] as number;
      if (best <= QUALITY.substring + 0.01 && inText[index] === 0) continue;
      matchCount++;
      const module = switches[index] as number;
      if (module < 0 || module === index) continue;
      const step = Math.max(best, inText[index] as number) / (2 + MODULE_SHARE * (sizes[module] as number));
      inModule[module] = Math.min(1, (inModule[module] as number) + step);
    }
    const rarity = Math.log(1 + (entries.length - matchCount + 0.5) / (Math.max(matchCount, 1) + 0.5));
    return { word, coverage, inName, inText, inFurther, inModule, rarity, isTypo };
  }
}
