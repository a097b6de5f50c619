import { pageUrl } from "../common/url.js";
import { idFromName } from "../model/option-id.js";
import type { Kind, NameRow, NamesFile, TextFile } from "./format.js";
import { folded, parseQuery, partsOfName, type Query, wordsOf } from "./query.js";
import { NAME_TIER, type Name, NameRanker, textScore } from "./rank.js";
import { snippetOf } from "./snippet.js";
import { Vocabulary } from "./vocabulary.js";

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
  snippet: string;
}

export interface Answer {
  results: SearchResult[];
  /** How many match in all, whatever kind was asked for. */
  counts: Record<Kind, number>;
  terms: string[];
}

interface Searchable {
  kind: Kind;
  row: NameRow;
  /** Its name, and a function's other names. */
  names: Name[];
  list?: NamesFile["lists"][number];
  text: string;
  lowerText: string;
}

/** The search of one site. The page and `docbuild search` both use it, so they agree. */
export class SearchIndex {
  readonly #items: Searchable[] = [];
  readonly #vocabulary = new Vocabulary();

  constructor(private readonly file: NamesFile) {
    const nameOf = (parts: string[]): Name => parts.slice(0, 30).map((part) => this.#vocabulary.indexOf(part));
    const add = (kind: Kind, row: NameRow, names: Name[], list?: Searchable["list"]): unknown =>
      this.#items.push({ kind, row, names, list, text: "", lowerText: "" });
    for (const row of file.sections) {
      const [title, , , , , aliases] = row;
      if (aliases) add("function", row, [title, ...aliases].map(partsOfName).map(nameOf));
      else add("section", row, [nameOf(wordsOf(title))]);
    }
    for (const list of file.lists)
      for (const row of list.rows) add("option", row, [row[0], ...(row[5] ?? [])].map(partsOfName).map(nameOf), list);
  }

  addTexts({ first, texts }: TextFile): void {
    for (const [index, text] of texts.entries()) {
      const item = this.#items[first + index];
      if (item) Object.assign(item, { text, lowerText: folded(text) });
    }
  }

  search(typed: string, limit: number, kind?: Kind): Answer {
    const query = parseQuery(typed);
    const counts = { option: 0, section: 0, function: 0 };
    const best: { item: Searchable; score: number }[] = [];
    const ranker = new NameRanker(query, this.#vocabulary);
    const symbols: Query = { ...query, terms: [query.phrase] };
    for (const item of query.phrase ? this.#items : []) {
      // A query of symbols alone, such as `//`, can only be looked for as it is.
      const score =
        query.terms.length > 0 ? this.#score(item, query, ranker) : textScore(item.lowerText, symbols, () => false);
      if (score <= 0) continue;
      counts[item.kind]++;
      if ((kind && item.kind !== kind) || (best.length >= limit && score <= (best.at(-1)?.score ?? 0))) continue;
      best.splice(best.findLastIndex((other) => other.score >= score) + 1, 0, { item, score });
      if (best.length > limit) best.pop();
    }
    return { results: best.map(({ item }) => this.#resultOf(item, query)), counts, terms: query.terms };
  }

  #score({ kind, row, names, lowerText }: Searchable, query: Query, ranker: NameRanker): number {
    if (query.signature) {
      const signature = kind === "function" ? folded(this.file.strings[row[2]] ?? "").replaceAll(" ", "") : "";
      if (signature.includes(query.signature))
        return 3 * NAME_TIER - (signature.length - signature.indexOf("::")) / 100;
      return lowerText.includes(query.phrase) ? 1 : 0;
    }
    let score = 0;
    for (const name of names) score = Math.max(score, ranker.score(name));
    if (score > 0)
      return row[0].length === query.phrase.length && folded(row[0]) === query.phrase ? score + NAME_TIER : score;
    if (query.isPath && !lowerText.includes(query.phrase)) return 0;
    return textScore(lowerText, query, (term) => ranker.has(names[0] as Name, term));
  }

  #resultOf(
    { kind, row: [title, page, type, ownId, place], list, text }: Searchable,
    { phrase, terms }: Query,
  ): SearchResult {
    const { strings } = this.file;
    const id = ownId ?? idFromName((list?.idPrefix ?? "") + title);
    return {
      id,
      kind,
      title,
      url: pageUrl(strings[page] ?? "", id),
      place: list?.place ?? strings[place ?? -1] ?? "",
      type: strings[type] || undefined,
      snippet: snippetOf(text, title, phrase, terms),
    };
  }
}
