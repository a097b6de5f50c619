import { isCommonVerb, isStopWord } from "./common-words.js";
import type { Guess, Name, SearchEntry } from "./entries.js";
import type { Kind } from "./format.js";
import type { Modules } from "./modules.js";
import type { Query } from "./query.js";
import { synonymsOf } from "./synonyms.js";
import type { Term, Terms } from "./terms.js";
import type { Vocabulary } from "./vocabulary.js";
import { stemOf } from "./words.js";

/** The weight of each ranking signal. An entry whose name has all the query's words scores about 1. */
const SIGNAL_WEIGHTS = {
  text: 0.9,
  /** The word is in the text of an `enable` option, which says what the module is. */
  switchText: 1.65,
  /** The rest of the book has the word for the option. */
  further: 1.05,
  /** The entry is the `enable` option of a module whose other options have the word. */
  members: 0.5,
  /** The entry is the `settings` of a module that the query names, and may hold what the word means. */
  settings: 0.45,
  /** The word is only in the text of the `enable` option of the entry's module. */
  module: 0.8,
  /** The entry has the word at all, however weakly. */
  presence: 0.2,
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
  weight: 1.15,
  /** The query has each part of the name but the first. */
  allParts: 0.2,
  /** The query is a function's name, or a name that is no plain word, letter for letter. */
  sameSpelling: 1,
  /** Lowers an option of one of many programs, if the query does not name that program. */
  unasked: 0.3,
  /** The same for that program's `enable` option. */
  unaskedSwitch: 0.04,
  /** Lowers a section by the words that only its text has, since a long text has most words. */
  sectionText: 0.8,
  /** Lowers an entry for each better one of the same module or chapter, or with the same last part. */
  repeated: 0.08,
  /** The score from which a word counts as fully matched. */
  sure: 0.8,
};

/** The exponent of a word's rarity. It is below 1, so that one rare word does not outweigh all others. */
const RARITY_POWER = 0.55;
/** Beyond this, a word is rare by chance rather than because it says more. */
const RAREST = 6;
const MOST_REPEATS = 3;
const STOP_WORD_IMPORTANCE = 0.1;
const VERB_IMPORTANCE = 0.25;

function importanceOf({ word, rarity }: Term, words: string[]): number {
  const isOpeningVerb = isCommonVerb(word) && word === words.find((other) => !isStopWord(other));
  return (
    Math.min(rarity, RAREST) ** RARITY_POWER *
    (isStopWord(word) ? STOP_WORD_IMPORTANCE : isOpeningVerb ? VERB_IMPORTANCE : 1)
  );
}

/** Scores entries against the words of a query, in any order. Rare words count most, and none has to match. */
export class WordRanker {
  /** For each entry, the weighted share of the query's words that it matches, from 0 to 1. */
  readonly shares: Float32Array;
  /** For each entry, how strongly it matches those words. */
  readonly #scores: Float32Array;
  /** Like `shares`, but a weak match counts for less, so that weight alone does not lift an entry. */
  readonly #sureness: Float32Array;
  /** For each part in the vocabulary, how much of it the query covers, from 0 to 1. */
  readonly #covered: Float32Array;
  readonly #terms: Term[];
  /** The matches for each pair of neighbouring words, joined into one. */
  readonly #pairs: (Term | undefined)[];
  readonly #neighbours: RegExp[];
  readonly #key: string;
  readonly #modules: Modules;
  readonly #spelling: string | undefined;

  constructor(
    { words, lastPart }: Pick<Query, "words" | "lastPart">,
    terms: Terms,
    private readonly vocabulary: Vocabulary,
    private readonly entries: SearchEntry[],
  ) {
    this.shares = new Float32Array(entries.length);
    this.#scores = new Float32Array(entries.length);
    this.#sureness = new Float32Array(entries.length);
    this.#covered = new Float32Array(vocabulary.keys.length);
    this.#modules = terms.modules;
    this.#spelling = lastPart;
    const synonyms = synonymsOf(words);
    this.#terms = words.map((word, at) => terms.of(word, at === words.length - 1, synonyms[at] ?? []));
    this.#pairs = words.slice(1).map((word, at) => terms.joined(words[at] + word, at === words.length - 2));
    this.#key = words.join("");
    const starts = words.filter((word) => !isStopWord(word)).map((word) => stemOf(word).replace(/i$/, ""));
    this.#neighbours = starts
      .slice(1)
      .map((start, at) => new RegExp(`${starts[at]}\\w{0,8}\\W{0,2}(?:\\w{1,4} ){0,2}${start}`, "i"));
    const importance = this.#terms.map((term) => importanceOf(term, words));
    const sum = importance.reduce((total, one) => total + one, 0);
    for (const at of words.keys()) this.#cover(at);
    for (const [at, one] of importance.entries()) this.#addTerm(at, one / sum);
  }

  scoreOf(index: number): number {
    const { kind, names, weight } = this.entries[index] as SearchEntry;
    let fit = 0;
    for (const name of names) fit = Math.max(fit, this.#fit(name, kind));
    const { switches, crowds } = this.#modules;
    const unasked = switches[index] === index ? SIGNAL_WEIGHTS.unaskedSwitch : SIGNAL_WEIGHTS.unasked;
    const standing = SIGNAL_WEIGHTS.weight * weight - unasked * (crowds[index] as number) * (1 - this.#asksFor(index));
    return (this.#scores[index] as number) + (this.#sureness[index] as number) * (standing + fit);
  }

  /** Lowers the matches that repeat better ones, so that the first results offer a choice. They must be in order. */
  diversify(matches: { index: number; score: number }[]): void {
    const seen = new Map<string, number>();
    const repeats = (key: string): number => {
      const count = seen.get(key) ?? 0;
      seen.set(key, count + 1);
      return Math.min(count, MOST_REPEATS);
    };
    for (const match of matches) {
      const { kind, names, file, row } = this.entries[match.index] as SearchEntry;
      if (kind === "function") continue;
      const name = names[0] ?? [];
      const isSwitch = this.#modules.switches[match.index] === match.index;
      const sameGroup = repeats(kind === "option" ? `module ${name.slice(0, 2)}` : `page ${file.url} ${row[1]}`);
      const sameEnd = kind === "option" && !isSwitch ? repeats(`end ${name.at(-1)}`) : 0;
      match.score -= SIGNAL_WEIGHTS.repeated * Math.max(sameGroup * (1 - 0.5 * this.#asksFor(match.index)), sameEnd);
    }
  }

  /** The bonus for a text that has the query's words next to each other. It is too slow to compute for every entry. */
  bonusFor(text: string): number {
    const found = this.#neighbours.filter((pattern) => pattern.test(text)).length;
    return found && (SIGNAL_WEIGHTS.adjacent * found) / this.#neighbours.length;
  }

  /** Why an entry is only a guess, if it is one. */
  guessAbout(index: number): Guess | undefined {
    const module = this.#modules.switches[index] as number;
    const isJoined = (at: number): boolean =>
      Boolean(this.#pairs[at - 1]?.inName[index] || this.#pairs[at]?.inName[index]);
    const terms = this.#terms.filter(({ word }, at) => !isStopWord(word) && !isCommonVerb(word) && !isJoined(at));
    const missing = terms.filter(
      ({ inName, inText, inFurther, inModule }) =>
        !inName[index] && !inText[index] && !inFurther[index] && !inModule[index] && !inText[module],
    );
    if (missing.length > 0) return missing.map(({ word }) => word);
    return terms.some(({ isTypo }) => isTypo) ? "similarSpelling" : undefined;
  }

  /** How much of the name of an option's module the query has, from 0 to 1. */
  #asksFor(index: number): number {
    return this.#covered[this.#modules.parts[index] as number] ?? 0;
  }

  #cover(at: number): void {
    const covered = this.#covered;
    const { coverage } = this.#terms[at] as Term;
    const joined = this.#pairs[at]?.coverage;
    for (let part = 0; part < covered.length; part++)
      covered[part] = Math.min(
        1,
        Math.max((covered[part] as number) + (coverage[part] as number), joined?.[part] ?? 0),
      );
  }

  /** Adds one term's matches to all entries. `share` is the term's fraction of the query's importance. */
  #addTerm(at: number, share: number): void {
    const { inName, inText, inFurther, inModule } = this.#terms[at] as Term;
    const [before, after] = [this.#pairs[at - 1]?.inName, this.#pairs[at]?.inName];
    const { shares } = this;
    const { switches, parts, settings } = this.#modules;
    const [scores, sureness] = [this.#scores, this.#sureness];
    for (let index = 0; index < shares.length; index++) {
      const module = switches[index] as number;
      const joined = Math.max(before?.[index] ?? 0, after?.[index] ?? 0);
      const name = Math.max(inName[index] as number, joined);
      // Most entries lack the word altogether.
      const hasIt = name > 0 || inText[index] !== 0 || inFurther[index] !== 0 || inModule[index] !== 0;
      if (!hasIt && settings[index] === 0 && (module < 0 || inText[module] === 0)) continue;
      const textWeight =
        module === index
          ? SIGNAL_WEIGHTS.switchText
          : (parts[index] as number) < 0
            ? SIGNAL_WEIGHTS.sectionText
            : SIGNAL_WEIGHTS.text;
      const text = textWeight * (inText[index] as number);
      const further = Math.max(
        SIGNAL_WEIGHTS.further * (inFurther[index] as number),
        SIGNAL_WEIGHTS.members * (inModule[index] as number),
      );
      const best = Math.max(name, text, further);
      let score = 0;
      if (hasIt)
        score =
          SIGNAL_WEIGHTS.presence +
          best +
          SIGNAL_WEIGHTS.both * (name + text + further - best) +
          SIGNAL_WEIGHTS.joined * joined;
      else if (module >= 0 && inText[module])
        score = SIGNAL_WEIGHTS.presence + SIGNAL_WEIGHTS.module * (inText[module] as number);
      if (settings[index] && this.#asksFor(index) === 1) score = Math.max(score, SIGNAL_WEIGHTS.settings);
      if (score === 0) continue;
      shares[index] = (shares[index] as number) + share;
      scores[index] = (scores[index] as number) + share * score;
      sureness[index] = (sureness[index] as number) + share * Math.min(1, score / SIGNAL_WEIGHTS.sure);
    }
  }

  /** How closely a name fits the query. Each part that the query does not cover lowers it, and rare parts most. */
  #fit(name: Name, kind: Kind): number {
    const { keys, rarities } = this.vocabulary;
    const covered = this.#covered;
    const last = name[name.length - 1] ?? 0;
    const isSwitch = keys[last] === "enable";
    let uncovered = 0;
    let hasAllParts = kind === "option" && name.length > 2;
    for (let at = 0; at < name.length; at++) {
      const part = name[at] as number;
      const lack = 1 - (covered[part] as number);
      uncovered += lack * (0.1 + (isSwitch && part === last ? 0 : (rarities[part] as number)));
      if (at > 0 && lack > 0) hasAllParts = false;
    }
    const ending = isSwitch
      ? SIGNAL_WEIGHTS.switch * (covered[name[name.length - 2] ?? last] as number)
      : SIGNAL_WEIGHTS.lastPart * (covered[last] ?? 0);
    return (
      SIGNAL_WEIGHTS.wholeName / (1 + uncovered) +
      ending +
      (hasAllParts ? SIGNAL_WEIGHTS.allParts : 0) +
      (keys[last] === this.#key ? SIGNAL_WEIGHTS.exactName / name.length + this.#spellingBonus(name, kind) : 0)
    );
  }

  /** Tells apart the names that have the same words, such as `mapAttrs` and `mapAttrs'`. */
  #spellingBonus(name: Name, kind: Kind): number {
    const [written = "", typed = ""] = [this.vocabulary.written[name.at(-1) as number], this.#spelling];
    if (written.toLowerCase() !== typed.toLowerCase() || (kind === "section" && name.length > 1)) return 0;
    if (kind === "function") return SIGNAL_WEIGHTS.sameSpelling * (written === typed ? 1 : 0.5);
    return written === typed && /.[A-Z_']/.test(typed) ? SIGNAL_WEIGHTS.sameSpelling : 0;
  }
}
