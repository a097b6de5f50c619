import { editDistance } from "../../../core/diagnostics/suggest.js";
import { folded, isUnspaced, stemOf, TOKEN, wordsIn } from "./words.js";

/** BM25's constants: how soon repeating a word stops counting, and how much a long text's words count less. */
const SATURATION = 1.2;
const LENGTH_EFFECT = 0.6;
const USUAL_LENGTH = 40;

/** The weight of a word that only starts with the typed one. */
const PREFIX = 0.5;

/** The texts of the entries, and for each stem the entries that have it. It grows as the texts arrive. */
export class TextIndex {
  readonly texts: string[] = [];
  readonly #lengths: number[] = [];
  /** The inverted index. An entry is listed once for each occurrence of the stem. */
  readonly #byStem = new Map<string, number[]>();
  readonly #byToken = new Map<string, number[][]>();

  constructor(private readonly size: number) {}

  add(entry: number, text: string): void {
    const tokens = text.match(TOKEN) ?? [];
    this.texts[entry] = text;
    this.#lengths[entry] = tokens.length;
    for (const token of tokens) for (const list of this.#byToken.get(token) ?? this.#listsOf(token)) list.push(entry);
  }

  /**
   * How strongly each entry's text matches a word, from 0 to 1. With `mayGoOn`, the word may be an unfinished prefix.
   */
  strengthsOf(word: string, mayGoOn: boolean): Float32Array {
    if (isUnspaced(word)) return this.containing(word);
    const stem = stemOf(word);
    const strengths = new Float32Array(this.size);
    this.#count(this.#byStem.get(stem) ?? [], 1, strengths);
    if (stem.length < (mayGoOn ? 3 : 5)) return strengths;
    for (const [other, list] of this.#byStem) {
      const isStart =
        other.startsWith(stem) ||
        (mayGoOn && other.length > 4 && word.length - other.length < 5 && word.startsWith(other));
      if (isStart && other !== stem) this.#count(list, PREFIX, strengths);
    }
    return strengths;
  }

  /** Like `strengthsOf`, but a text must have each of the words whole. */
  strengthsOfAll(words: string[]): Float32Array {
    return words
      .map((word) => {
        const strengths = new Float32Array(this.size);
        this.#count(this.#byStem.get(stemOf(word)) ?? [], 1, strengths);
        return strengths;
      })
      .reduce((all, one) => all.map((strength, entry) => strength && Math.min(strength, one[entry] as number)));
  }

  /** Like `strengthsOf`, but for the words that are one edit away. */
  strengthsNear(word: string): Float32Array {
    const strengths = new Float32Array(this.size);
    // A quick filter: one edit cannot change both the first letter and the last.
    for (const token of this.#byToken.keys())
      if ((token[0] === word[0] || token.at(-1) === word.at(-1)) && editDistance(word, token, 1) <= 1)
        this.#count(this.#byToken.get(token)?.at(-1) ?? [], PREFIX, strengths);
    return strengths;
  }

  /** Matches by substring, for a query that has no words to look up, such as `//`. */
  containing(characters: string): Float32Array {
    const strengths = new Float32Array(this.size);
    for (const [entry, text = ""] of this.texts.entries())
      if ((/[a-z]/.test(characters) ? folded(text) : text).includes(characters))
        strengths[entry] = this.#strength(entry, 1);
    return strengths;
  }

  /** The index lists that a token is added to. `OpenSSH` goes under `open`, `ssh` and `openssh`. */
  #listsOf(token: string): number[][] {
    const words = wordsIn(token);
    const lists = (words.length > 1 ? [...words, words.join("")] : words).map(stemOf).map((stem) => {
      if (!this.#byStem.has(stem)) this.#byStem.set(stem, []);
      return this.#byStem.get(stem) as number[];
    });
    this.#byToken.set(token, lists);
    return lists;
  }

  #count(list: number[], factor: number, strengths: Float32Array): void {
    for (let first = 0, next = 1; first < list.length; next++) {
      const entry = list[first] as number;
      if (list[next] === entry) continue;
      strengths[entry] = Math.max(strengths[entry] as number, factor * this.#strength(entry, next - first));
      first = next;
    }
  }

  #strength(entry: number, times: number): number {
    const length = 1 - LENGTH_EFFECT + (LENGTH_EFFECT * (this.#lengths[entry] as number)) / USUAL_LENGTH;
    return times / (times + SATURATION * length);
  }
}
