import type { Guess, Name, SearchEntry } from "./entries.js";
import type { Term, Terms } from "./terms.js";
import { QUALITY, type Vocabulary } from "./vocabulary.js";
import { isCommonVerb, isStopWord, stemOf } from "./words.js";

/** The weight of each ranking signal. An entry whose name has all the query's words scores about 1. */
const SIGNAL_WEIGHTS = {
  text: 0.9,
  /** The word is only in the text of the `enable` option of the entry's module. */
  module: 0.3,
  /** The entry has the word at all, however weakly. */
  presence: 0.15,
  /** The word is in both the name and the text. */
  both: 0.2,
  /** Two words side by side make up a name's part, as in `hostName`. */
  joined: 0.05,
  /** Two neighbouring words of the query are also neighbours in the text. */
  adjacent: 0.1,
  /** The query covers the whole name. */
  wholeName: 0.45,
  /** The query matches the name's last part, which is the most specific. */
  lastPart: 0.08,
  /** The entry is the `enable` option of a module that the query names. */
  switch: 0.08,
  /** The query is the name's last part, and nothing else. */
  exactName: 0.2,
  /** The entry's own weight in the book. */
  weight: 0.9,
};

/** The exponent of a word's rarity. It is below 1, so that one rare word does not outweigh all others. */
const RARITY_POWER = 0.7;
const STOP_WORD_IMPORTANCE = 0.1;
const VERB_IMPORTANCE = 0.25;

function importanceOf({ word, rarity }: Term, words: string[]): number {
  const isOpeningVerb = isCommonVerb(word) && word === words.find((other) => !isStopWord(other));
  return rarity ** RARITY_POWER * (isStopWord(word) ? STOP_WORD_IMPORTANCE : isOpeningVerb ? VERB_IMPORTANCE : 1);
}

/** Scores entries against the words of a query, in any order. Rare words count most, and none has to match. */
export class WordRanker {
  /** For each entry, the weighted share of the query's words that it matches, from 0 to 1. */
  readonly shares: Float32Array;
  /** For each entry, how strongly it matches those words. */
  readonly #scores: Float32Array;
  /** For each part in the vocabulary, how much of it the query covers, from 0 to 1. */
  readonly #covered: Float32Array;
  readonly #terms: Term[];
  /** The matches for each pair of neighbouring words, joined into one. */
  readonly #pairs: (Pick<Term, "qualities" | "inName"> | undefined)[];
  readonly #neighbours: RegExp[];
  readonly #key: string;

  constructor(
    words: string[],
    terms: Terms,
    private readonly vocabulary: Vocabulary,
    private readonly entries: SearchEntry[],
  ) {
    this.shares = new Float32Array(entries.length);
    this.#scores = new Float32Array(entries.length);
    this.#covered = new Float32Array(vocabulary.keys.length);
    this.#terms = words.map((word, at) => terms.of(word, at === words.length - 1));
    this.#pairs = words.slice(1).map((word, at) => terms.joined(words[at] + word, at === words.length - 2));
    this.#key = words.join("");
    const starts = words.filter((word) => !isStopWord(word)).map((word) => stemOf(word).replace(/i$/, ""));
    this.#neighbours = starts
      .slice(1)
      .map((start, at) => new RegExp(`${starts[at]}\\w{0,8}\\W{0,2}(?:\\w{1,4} ){0,2}${start}`, "i"));
    const importance = this.#terms.map((term) => importanceOf(term, words));
    const sum = importance.reduce((total, one) => total + one, 0);
    for (const [at, one] of importance.entries()) this.#addTerm(at, one / sum);
  }

  scoreOf(index: number): number {
    const { names, weight } = this.entries[index] as SearchEntry;
    let fit = 0;
    for (const name of names) fit = Math.max(fit, this.#fit(name));
    return (this.#scores[index] as number) + (this.shares[index] as number) * (SIGNAL_WEIGHTS.weight * weight + fit);
  }

  /** The bonus for a text that has the query's words next to each other. It is too slow to compute for every entry. */
  bonusFor(text: string): number {
    const found = this.#neighbours.filter((pattern) => pattern.test(text)).length;
    return found && (SIGNAL_WEIGHTS.adjacent * found) / this.#neighbours.length;
  }

  /** Why an entry is only a guess, if it is one. */
  guessAbout(index: number): Guess | undefined {
    const module = this.entries[index]?.switch ?? index;
    const isJoined = (at: number): boolean =>
      Boolean(this.#pairs[at - 1]?.inName[index] || this.#pairs[at]?.inName[index]);
    const terms = this.#terms.filter(({ word }, at) => !isStopWord(word) && !isCommonVerb(word) && !isJoined(at));
    const missing = terms.filter(({ inName, inText }) => !inName[index] && !inText[index] && !inText[module]);
    if (missing.length > 0) return missing.map(({ word }) => word);
    return terms.some(({ isTypo }) => isTypo) ? "similarSpelling" : undefined;
  }

  /** Adds one term's matches to all entries. `share` is the term's fraction of the query's importance. */
  #addTerm(at: number, share: number): void {
    const { word, qualities, inName, inText } = this.#terms[at] as Term;
    const [before, after] = [this.#pairs[at - 1], this.#pairs[at]];
    const { shares, entries } = this;
    const [scores, covered] = [this.#scores, this.#covered];
    for (let index = 0; index < entries.length; index++) {
      const joined = Math.max(before?.inName[index] ?? 0, after?.inName[index] ?? 0);
      const name = Math.max(inName[index] as number, joined);
      const text = SIGNAL_WEIGHTS.text * (inText[index] as number);
      const hasIt = name > 0 || text > 0;
      if (!hasIt && !inText[(entries[index] as SearchEntry).switch ?? index]) continue;
      const own =
        SIGNAL_WEIGHTS.presence +
        Math.max(name, text) +
        SIGNAL_WEIGHTS.both * Math.min(name, text) +
        SIGNAL_WEIGHTS.joined * joined;
      shares[index] = (shares[index] as number) + share;
      scores[index] = (scores[index] as number) + share * (hasIt ? own : SIGNAL_WEIGHTS.module);
    }
    for (let part = 0; part < covered.length; part++) {
      const quality = qualities[part] as number;
      if (quality === 0 && !before?.qualities[part] && !after?.qualities[part]) continue;
      const length = (this.vocabulary.keys[part] as string).length;
      covered[part] = Math.min(
        1,
        (covered[part] as number) + (quality > QUALITY.words + 0.01 ? 1 : word.length / length),
      );
    }
  }

  /** How closely a name fits the query. Each part that the query does not cover lowers it, and rare parts most. */
  #fit(name: Name): number {
    const { keys, rarities } = this.vocabulary;
    const covered = this.#covered;
    const last = name[name.length - 1] ?? 0;
    const isSwitch = keys[last] === "enable";
    let uncovered = 0;
    for (const part of name)
      uncovered +=
        (1 - (covered[part] as number)) * (0.1 + (isSwitch && part === last ? 0 : (rarities[part] as number)));
    const ending = isSwitch
      ? SIGNAL_WEIGHTS.switch * (covered[name[name.length - 2] ?? last] as number)
      : SIGNAL_WEIGHTS.lastPart * (covered[last] ?? 0);
    return (
      SIGNAL_WEIGHTS.wholeName / (1 + uncovered) +
      ending +
      (keys[last] === this.#key ? SIGNAL_WEIGHTS.exactName / name.length : 0)
    );
  }
}
