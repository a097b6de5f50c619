import { pageUrl } from "../common/url.js";
import { idFromName } from "../model/option-id.js";
import { type Entry, entriesIn } from "./entries.js";
import type { Kind, NamesFile, TextFile } from "./format.js";
import { parseQuery, type Query } from "./query.js";
import { PathRanker } from "./rank-path.js";
import { WordRanker } from "./rank-words.js";
import { snippetOf } from "./snippet.js";
import { Terms } from "./terms.js";
import { Texts } from "./texts.js";
import { Vocabulary } from "./vocabulary.js";
import { folded } from "./words.js";

export interface SearchResult {
  id: string;
  kind: Kind;
  title: string;
  /** Relative to the site. */
  url: string;
  /** Where it is in the book. */
  place: string;
  /** An option's type, or a function's signature. */
  type?: string;
  default?: string;
  snippet: string;
  /** Why it is only a guess, if it is one. */
  guess?: string;
}

/** All that matches a query, best first. */
export interface Answer {
  /** Those that a filter lets through. */
  results(limit: number, filter?: Filter): SearchResult[];
  count(filter?: Filter): number;
  /** What to mark in them. */
  words: string[];
}

export interface Filter {
  kind: Kind;
  /** Of a list of options. */
  place?: string;
}

interface Match {
  index: number;
  score: number;
  guess?: string;
}

/** An entry must have this much of what the most complete one has of the query. */
const LEAST_SHARE = 0.55;
/** The texts of so many of the best are read for the order of their words. */
const READ_CLOSELY = 100;
/** Puts a dotted name's matches before those of its words. */
const PATH_TIER = 10;

const bestFirst = (a: Match, b: Match): number => b.score - a.score || a.index - b.index;

/** The search of one site. The page and `docbuild search` both use it, so they agree. */
export class SearchIndex {
  readonly #vocabulary = new Vocabulary();
  readonly #entries: Entry[];
  readonly #texts: Texts;
  readonly #terms: Terms;

  constructor(private readonly file: NamesFile) {
    this.#entries = entriesIn(file, this.#vocabulary);
    this.#texts = new Texts(this.#entries.length);
    this.#terms = new Terms(this.#entries, this.#vocabulary, this.#texts);
  }

  addTexts({ first, texts, defaults }: TextFile): void {
    for (const [index, text] of texts.entries()) {
      const entry = this.#entries[first + index];
      if (!entry) break;
      entry.default = defaults?.[index] || undefined;
      this.#texts.add(first + index, text);
    }
    this.#terms.forget();
  }

  search(typed: string): Answer {
    const query = parseQuery(typed);
    const ranker = new WordRanker(query.words, this.#terms, this.#vocabulary, this.#entries.length);
    const matches =
      query.words.length > 0 || (query.path?.length ?? 0) > 1
        ? this.#ranked(query, ranker)
        : this.#literally(query).sort(bestFirst);
    const passing = (filter?: Filter): Match[] =>
      filter === undefined
        ? matches
        : matches.filter(({ index }) => {
            const { kind, list } = this.#entries[index] as Entry;
            return kind === filter.kind && (filter.place === undefined || filter.place === list?.place);
          });
    const words = query.words.length > 0 ? query.words : [query.phrase];
    const resultOf = ({ index, score, guess }: Match): SearchResult => ({
      ...this.#resultOf(index, words),
      guess: score > PATH_TIER ? guess : ranker.guessAbout(index, this.#entries[index] as Entry),
    });
    return {
      words,
      count: (filter) => passing(filter).length,
      results: (limit, filter) => passing(filter).slice(0, limit).map(resultOf),
    };
  }

  #ranked({ path }: Query, ranker: WordRanker): Match[] {
    const byPath = path && new PathRanker(path, this.#vocabulary);
    const found: (Match & { share: number })[] = [];
    let mostShare = 0;
    for (let index = 0; index < this.#entries.length; index++) {
      const entry = this.#entries[index] as Entry;
      let best: { score: number; guess?: string } | undefined;
      for (const name of byPath ? entry.names : []) {
        const match = byPath?.match(name);
        if (match && match.score > (best?.score ?? 0)) best = match;
      }
      const match = best
        ? { share: 1, score: PATH_TIER + best.score + 0.08 * (entry.weight - (entry.kind === "section" ? 1 : 0)) }
        : ranker.match(index, entry);
      if (!match) continue;
      found.push({ index, score: match.score, share: match.share, guess: best?.guess });
      mostShare = Math.max(mostShare, match.share);
    }
    // Much that has some of a dotted name's words has nothing to do with it.
    const isNamed = found.some(({ score, guess }) => score > PATH_TIER && !guess);
    const least = mostShare * (isNamed ? 0.9 : LEAST_SHARE);
    const matches = found.filter(({ share }) => share >= least && mostShare > 0.3).sort(bestFirst);
    const best = matches.splice(0, READ_CLOSELY);
    for (const match of best.filter(({ score }) => score < PATH_TIER))
      match.score += ranker.bonusFor(this.#texts.texts[match.index] ?? "");
    return [...best.sort(bestFirst), ...matches];
  }

  /** For a function's type, and for symbols such as `//`. */
  #literally({ phrase, signature }: Query): Match[] {
    if (!phrase) return [];
    const inText = this.#texts.holding(phrase);
    return this.#entries.flatMap(({ kind, row }, index) => {
      const type = signature && kind === "function" ? folded(this.file.strings[row[2]] ?? "").replaceAll(" ", "") : "";
      if (signature && type.includes(signature)) return { index, score: 2 + 1 / (type.length - type.indexOf("::")) };
      const score = row[0].includes(phrase) ? 1 : (inText[index] as number);
      return score > 0 ? { index, score } : [];
    });
  }

  #resultOf(index: number, words: string[]): SearchResult {
    const { strings } = this.file;
    const entry = this.#entries[index] as Entry;
    const { kind, row, list } = entry;
    const [title, page, type, ownId, place] = row;
    const id = ownId ?? idFromName((list?.idPrefix ?? "") + title);
    return {
      id,
      kind,
      title,
      url: pageUrl(strings[page] ?? "", id),
      place: list?.place ?? strings[place ?? -1] ?? "",
      type: strings[type] || undefined,
      default: entry.default,
      snippet: snippetOf(this.#texts.texts[index] ?? "", title, words),
    };
  }
}
