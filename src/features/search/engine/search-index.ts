import { filled } from "../../../core/common/strings.js";
import { pageUrl } from "../../../core/common/url.js";
import { idFromName } from "../../../core/model/option-id.js";
import { SCRIPT_WORDS, type ScriptWords } from "../../../core/model/script-words.js";
import { entriesIn, type Guess, type SearchEntry } from "./entries.js";
import type { Kind, NamesFile, TextFile } from "./format.js";
import { parseQuery, type Query } from "./query.js";
import { type PathMatch, PathRanker } from "./rank-path.js";
import { typeRanker } from "./rank-types.js";
import { WordRanker } from "./rank-words.js";
import { type Filter, type Group, passes, Scopes } from "./scopes.js";
import { snippetOf } from "./snippet.js";
import { Terms } from "./terms.js";
import { TextIndex } from "./texts.js";
import { Vocabulary } from "./vocabulary.js";
import { folded } from "./words.js";

export interface SearchResult {
  id: string;
  kind: Kind;
  title: string;
  /** The result's URL, relative to the site's root unless it is in another manual. */
  url: string;
  /** The title of the other manual that has the result. */
  manual?: string;
  /** For an option that several systems have, its address in each. */
  systems?: { name: string; url: string }[];
  /** The breadcrumb of the result's place in the book. */
  place: string;
  /** An option's type, or a function's signature. */
  type?: string;
  default?: string;
  snippet: string;
  /** Why the result is only a guess, if it is one. */
  guess?: string;
}

/** The matches of one query, best first. */
export interface SearchResults {
  /** The best `limit` results that pass the filter. */
  results(limit: number, filter?: Filter): SearchResult[];
  count(filter?: Filter): number;
  /** The words to highlight in the results. */
  words: string[];
}

interface Match {
  index: number;
  score: number;
  guess?: Guess;
}

/** An entry must match this fraction of what the most complete entry matches of the query. */
const LEAST_SHARE = 0.4;
/** An entry must also match this fraction of the whole query. */
const FEWEST_WORDS = 0.3;
/** How many of the best matches are re-ranked by the word order in their texts. */
const READ_CLOSELY = 100;
/** Added to the scores of dotted-name matches, so that they rank above word matches. */
const PATH_TIER = 10;

const idOf = ({ row, list }: SearchEntry): string => row[3] ?? idFromName((list?.idPrefix ?? "") + row[0]);

const urlOf = (entry: SearchEntry): string =>
  (entry.file.url ?? "") + pageUrl(entry.file.strings[entry.row[1]] ?? "", idOf(entry));

const bestFirst = (a: Match, b: Match): number => b.score - a.score || a.index - b.index;

/** The best `count` matches in their order, and the rest in none. */
function splitBest(matches: Match[], count: number): [Match[], Match[]] {
  const [best, rest]: [Match[], Match[]] = [[], []];
  let last: Match | undefined;
  const trim = (): void => {
    rest.push(...best.sort(bestFirst).splice(count));
    last = best.at(-1);
  };
  for (const match of matches)
    if (last && bestFirst(last, match) < 0) rest.push(match);
    else if (best.push(match) === 2 * count) trim();
  trim();
  return [best, rest];
}

/** The search of one site. The page and `docbuild search` both use it, so they agree. */
export class SearchIndex {
  readonly #vocabulary = new Vocabulary();
  readonly #entries: SearchEntry[];
  readonly #scopes: Scopes;
  readonly #texts: TextIndex;
  readonly #further: TextIndex;
  readonly #terms: Terms;

  constructor(
    private readonly files: NamesFile[],
    private readonly phrases: ScriptWords = SCRIPT_WORDS,
  ) {
    this.#entries = entriesIn(files, this.#vocabulary);
    this.#scopes = new Scopes(files, this.#entries);
    this.#texts = new TextIndex(this.#entries.length);
    this.#further = new TextIndex(this.#entries.length);
    this.#terms = new Terms(this.#entries, this.#vocabulary, this.#texts, this.#further);
  }

  addTexts({ first: firstInManual, texts, defaults, further }: TextFile, manual = 0): void {
    const file = this.files[manual];
    const first = this.#entries.findIndex((entry) => entry.file === file) + firstInManual;
    for (const [index, text] of texts.entries()) {
      const entry = this.#entries[first + index];
      if (!entry || entry.file !== file) break;
      entry.default = defaults?.[index] || undefined;
      this.#texts.add(first + index, text);
      if (further?.[index]) this.#further.add(first + index, further[index]);
    }
    this.#terms.clearCache();
  }

  search(typed: string): SearchResults {
    const query = parseQuery(typed);
    const named =
      query.path && query.path.length + query.words.length > 1
        ? this.#byPath(new PathRanker(query, this.#vocabulary, this.#terms.modules.roots))
        : [];
    // With this many name matches, skip ranking by words, since nobody reads that far.
    const isEnough = named.length > READ_CLOSELY;
    const ranker = new WordRanker(isEnough ? { words: [] } : query, this.#terms, this.#vocabulary, this.#entries);
    const matches = query.words.length + named.length > 0 ? this.#ranked(named, ranker) : this.#literally(query);
    const count = this.#scopes.counter(matches);
    const [best, rest] = splitBest(matches, READ_CLOSELY);
    if (query.words.length + named.length > 0) this.#readClosely(best, ranker);
    const { groups } = this.#scopes;
    // A short query matches most entries, so the rest is sorted only if a reader gets that far.
    function* inOrder(filter: Filter = {}): Iterable<Match> {
      yield* best;
      yield* rest.filter(({ index }) => passes(groups[index] as Group, filter)).sort(bestFirst);
    }
    const words = query.words.length > 0 ? query.words : [query.phrase];
    const resultOf = ({ index, score, guess }: Match): SearchResult => ({
      ...this.#resultOf(index, words),
      guess: this.#worded(score > PATH_TIER ? guess : ranker.guessAbout(index)),
    });
    return {
      words,
      count,
      results: (limit, filter) => this.#scopes.first(inOrder(filter), limit, filter).map(resultOf),
    };
  }

  /** Adds the matches of words to those of a dotted name. */
  #ranked(matches: Match[], ranker: WordRanker): Match[] {
    const { shares } = ranker;
    let most = matches.length > 0 ? 1 : FEWEST_WORDS;
    for (let index = 0; index < shares.length; index++) most = Math.max(most, shares[index] as number);
    // If a dotted name matches for sure, word matches must have nearly all its words, since partial ones are mostly
    // noise.
    const least = Math.max(FEWEST_WORDS, most * (matches.some(({ guess }) => !guess) ? 0.9 : LEAST_SHARE));
    for (const { index } of matches) shares[index] = 0;
    for (let index = 0; index < shares.length; index++)
      if ((shares[index] as number) >= least) matches.push({ index, score: ranker.scoreOf(index), guess: undefined });
    return matches;
  }

  #readClosely(best: Match[], ranker: WordRanker): void {
    for (const match of best.filter(({ score }) => score < PATH_TIER))
      match.score += ranker.bonusFor(this.#texts.texts[match.index] ?? "");
    ranker.diversify(best.sort(bestFirst).filter(({ score }) => score < PATH_TIER));
    best.sort(bestFirst);
  }

  #byPath(ranker: PathRanker): Match[] {
    const matches: Match[] = [];
    for (let index = 0; index < this.#entries.length; index++) {
      const { names, kind, weight, file, row } = this.#entries[index] as SearchEntry;
      let best: PathMatch | undefined;
      for (const name of names) {
        const match = ranker.match(name, file.strings[row[2]] ?? "");
        if (match && match.score > (best?.score ?? 0)) best = match;
      }
      const standing = kind === "section" ? weight - 1 : weight;
      if (best) matches.push({ index, score: PATH_TIER + best.score + 0.08 * standing, guess: best.guess });
    }
    return matches;
  }

  /** Matches a query without words as a substring: a function's type, or symbols such as `//`. */
  #literally({ phrase, signature }: Query): Match[] {
    if (!phrase) return [];
    const inText = this.#texts.containing(phrase);
    const scoreOfType = signature ? typeRanker(signature) : undefined;
    return this.#entries.flatMap(({ kind, file, row, weight }, index) => {
      const fit = kind === "function" && scoreOfType?.(file.strings[row[2]] ?? "");
      if (fit) return { index, score: 2 + fit + 0.1 * weight };
      const score = folded(row[0]).includes(phrase) ? 1 : (inText[index] as number);
      return score > 0 ? { index, score } : [];
    });
  }

  #worded(guess: Guess | undefined): string | undefined {
    if (typeof guess !== "object") return guess && this.phrases[guess];
    return filled(this.phrases.withoutWords, guess.map((word) => `“${word}”`).join(", "));
  }

  #resultOf(index: number, words: string[]): SearchResult {
    const entry = this.#entries[index] as SearchEntry;
    const { kind, file, row, list } = entry;
    const { strings } = file;
    const [title, , type, , place] = row;
    return {
      id: idOf(entry),
      kind,
      title,
      url: urlOf(entry),
      manual: file.url && file.title,
      systems: this.#scopes.copies[index]?.map((copy) => ({
        name: this.#scopes.groups[copy]?.label ?? "",
        url: urlOf(this.#entries[copy] as SearchEntry),
      })),
      place: list?.place ?? strings[place ?? -1] ?? "",
      type: strings[type] || undefined,
      default: entry.default,
      snippet: snippetOf(this.#texts.texts[index] ?? "", title, words),
    };
  }
}
