import type { Entry, Name } from "./entries.js";
import type { Term, Terms } from "./terms.js";
import { QUALITY, type Vocabulary } from "./vocabulary.js";
import { isCommonVerb, isFiller, stemOf } from "./words.js";

/** What each sign of a good answer is worth. A query whose words are all in a name has about 1. */
const WORTH = {
  text: 0.9,
  /** The word is only in the text of an option's module. */
  module: 0.3,
  /** Having a word at all, however weakly. */
  presence: 0.15,
  /** The text also has a word that the name has. */
  both: 0.2,
  /** Two words side by side make up a name's part, as in `hostName`. */
  joined: 0.05,
  /** The same in the text. */
  adjacent: 0.1,
  /** The query says all that the name does. */
  wholeName: 0.45,
  /** The name's last part, which says what it is, is asked for. */
  lastPart: 0.08,
  /** Who asks for a module usually wants its switch. */
  switch: 0.08,
  /** The query is the name's last part, and nothing else. */
  exactName: 0.2,
  /** The entry's own weight in the book. */
  weight: 0.9,
};

/** Below 1, so that one rare word does not outweigh all others. */
const RARITY_POWER = 0.7;
const FILLER_IMPORTANCE = 0.1;
const VERB_IMPORTANCE = 0.25;

function importanceOf({ word, rarity }: Term, words: string[]): number {
  const isOpeningVerb = isCommonVerb(word) && word === words.find((other) => !isFiller(other));
  return rarity ** RARITY_POWER * (isFiller(word) ? FILLER_IMPORTANCE : isOpeningVerb ? VERB_IMPORTANCE : 1);
}

/** Scores entries against the words of a query, in any order. Rare words count most, and none has to match. */
export class WordRanker {
  readonly #terms: Term[];
  /** Each term's share of the query. They add up to 1. */
  readonly #shares: number[];
  /** For each term and the next, the qualities of the two as one word. */
  readonly #joined: Float32Array[];
  readonly #neighbours: RegExp[];
  /** For each part in the vocabulary, how much of it the query says. */
  readonly #said: Float32Array;
  readonly #key: string;

  constructor(
    words: string[],
    terms: Terms,
    private readonly vocabulary: Vocabulary,
    private readonly entryCount: number,
  ) {
    this.#terms = words.map((word, index) => terms.of(word, index === words.length - 1));
    const importance = this.#terms.map((term) => importanceOf(term, words));
    const sum = importance.reduce((total, one) => total + one, 0);
    this.#shares = importance.map((one) => one / sum);
    this.#joined = words.slice(1).map((word, index) => vocabulary.qualitiesOf(words[index] + word));
    const starts = words.filter((word) => !isFiller(word)).map((word) => stemOf(word).replace(/i$/, ""));
    this.#neighbours = starts
      .slice(1)
      .map((start, index) => new RegExp(`${starts[index]}\\w{0,8}\\W{0,2}(?:\\w{1,4} ){0,2}${start}`, "i"));
    this.#key = words.join("");
    this.#said = new Float32Array(vocabulary.keys.length);
    for (const { word, qualities } of this.#terms) this.#say(word.length, qualities, 0);
    for (const [index, qualities] of this.#joined.entries())
      this.#say(`${words[index]}${words[index + 1]}`.length, qualities, QUALITY.words - 0.01, true);
  }

  #say(length: number, qualities: Float32Array, least: number, isAgain = false): void {
    const said = this.#said;
    for (let part = 0; part < said.length; part++) {
      const quality = qualities[part] as number;
      if (quality <= least) continue;
      const share = quality > QUALITY.words + 0.01 ? 1 : length / (this.vocabulary.keys[part] as string).length;
      said[part] = Math.min(1, isAgain ? Math.max(said[part] as number, share) : (said[part] as number) + share);
    }
  }

  /** The share of the query that an entry has, and how well it has it. */
  match(index: number, entry: Entry): { share: number; score: number } | undefined {
    let share = 0;
    let score = 0;
    let joinedBefore = 0;
    for (let at = 0; at < this.#terms.length; at++) {
      const { inName, inText } = this.#terms[at] as Term;
      const joinedAfter = this.#joinedIn(entry.names[0] as Name, at);
      const joined = Math.max(joinedBefore, joinedAfter);
      joinedBefore = joinedAfter;
      const name = Math.max(inName[index] as number, joined);
      const text = WORTH.text * (inText[index] as number);
      if (name === 0 && text === 0) continue;
      const own = this.#shares[at] as number;
      share += own;
      score +=
        own * (WORTH.presence + Math.max(name, text) + WORTH.both * Math.min(name, text) + WORTH.joined * joined);
    }
    if (share === 0) return undefined;
    const ofModule = share < 1 ? this.#shareOfModule(index, entry) : 0;
    share += ofModule;
    score += WORTH.module * ofModule;
    return {
      share,
      score: score + share * (WORTH.weight * entry.weight + Math.max(...entry.names.map((name) => this.#fit(name)))),
    };
  }

  /** Of the words that an option lacks, those that the text of its module has. */
  #shareOfModule(index: number, entry: Entry): number {
    let share = 0;
    for (let at = 0; entry.switch !== undefined && at < this.#terms.length; at++) {
      const { inName, inText } = this.#terms[at] as Term;
      if (inText[entry.switch] && !inName[index] && !inText[index]) share += this.#shares[at] as number;
    }
    return share;
  }

  /** What the order of a text's words adds. It is too slow to ask of every entry. */
  bonusFor(text: string): number {
    const found = this.#neighbours.filter((pattern) => pattern.test(text)).length;
    return found && (WORTH.adjacent * found) / this.#neighbours.length;
  }

  /** Why an entry is only a guess, if it is one. */
  guessAbout(index: number, { names: [name = []], switch: module = index }: Entry): string | undefined {
    const isJoined = (at: number): boolean => this.#joinedIn(name, at - 1) + this.#joinedIn(name, at) > 0;
    const terms = this.#terms.filter(({ word }, at) => !isFiller(word) && !isCommonVerb(word) && !isJoined(at));
    const missing = terms.filter(({ inName, inText }) => !inName[index] && !inText[index] && !inText[module]);
    if (missing.length > 0) return `without ${missing.map(({ word }) => `“${word}”`).join(", ")}`;
    return terms.some(({ isTypo }) => isTypo) ? "a similar spelling" : undefined;
  }

  #joinedIn(name: Name, at: number): number {
    const qualities = this.#joined[at];
    let best = 0;
    if (qualities) for (const part of name) best = Math.max(best, qualities[part] as number);
    return best > (at === this.#joined.length - 1 ? QUALITY.wordPrefix : QUALITY.words) - 0.01 ? best : 0;
  }

  /** A name that says much more than the query is about something else. Its common parts say little. */
  #fit(name: Name): number {
    const { keys, uses, isPlaceholder } = this.vocabulary;
    const last = name.at(-1) ?? -1;
    const isSwitch = keys[last] === "enable";
    let unsaid = 0;
    for (const part of name) {
      const rarity =
        isPlaceholder[part] || (part === last && isSwitch)
          ? 0
          : 1 - Math.log(uses[part] as number) / Math.log(this.entryCount + 1);
      unsaid += (1 - (this.#said[part] as number)) * (0.1 + Math.max(0, rarity));
    }
    const ending = isSwitch
      ? WORTH.switch * (this.#said[name.at(-2) ?? last] as number)
      : WORTH.lastPart * (this.#said[last] ?? 0);
    return WORTH.wholeName / (1 + unsaid) + ending + (keys[last] === this.#key ? WORTH.exactName / name.length : 0);
  }
}
