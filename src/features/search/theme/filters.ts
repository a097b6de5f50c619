import { make } from "../../../../theme/scripts/dom.js";
import { numeral, WORDS } from "../../../../theme/scripts/words.js";
import type { NamesFile } from "../engine/format.js";
import type { Filter, SearchResults } from "../engine/search-index.js";

interface Choice {
  filter?: Filter;
  button: HTMLButtonElement;
  count: HTMLElement;
}

/** With more option lists than this, they are probably modules and not systems, so they share one filter. */
const MOST_LISTS = 6;

/** Shortens titles to the words that differ, such as "NixOS" for "NixOS Configuration Options". */
function withoutCommonEnding(titles: string[]): string[] {
  const words = titles.map((title) => title.split(" "));
  while (words.every((own) => own.length > 1 && own.at(-1) === words[0]?.at(-1))) for (const own of words) own.pop();
  return words.map((own) => own.join(" "));
}

function optionFilters({ lists }: NamesFile): [string, Filter][] {
  const places = [
    ...new Set(
      lists
        .filter(({ rows }) => rows.length > 0)
        .sort((a, b) => b.rows.length - a.rows.length)
        .map(({ place }) => place),
    ),
  ];
  if (places.length === 0) return [];
  if (places.length === 1 || places.length > MOST_LISTS) return [[WORDS.optionResults, { kind: "option" }]];
  const titles = places.map((place) => place.split(" › ").at(-1) || WORDS.optionResults);
  const labels = new Set(titles).size === titles.length ? withoutCommonEnding(titles) : places;
  return places.map((place, index) => [labels[index] as string, { kind: "option", place }]);
}

/** The row of buttons that narrow the results, each with its count. */
export class Filters {
  readonly element = make("div", { class: "search-filters", role: "group", "aria-label": WORDS.kindOfResult });
  /** The index of the active filter. */
  chosen = 0;
  #choices: Choice[] = [];

  constructor(private readonly onChange: () => void) {}

  get filter(): Filter | undefined {
    return this.#choices[this.chosen]?.filter;
  }

  fill(names: NamesFile): void {
    const all: [string, Filter?][] = [
      [WORDS.allResults],
      ...optionFilters(names),
      [WORDS.sectionResults, { kind: "section" }],
    ];
    if (names.sections.some((row) => row[5])) all.push([WORDS.functionResults, { kind: "function" }]);
    this.#choices = all.map(([label, filter], position) => {
      const count = make("span");
      const button = make("button", { type: "button" }, label, " ", count);
      button.addEventListener("click", () => this.choose(position));
      return { filter, button, count };
    });
    this.element.replaceChildren(...this.#choices.map(({ button }) => button));
  }

  choose(position: number): void {
    this.chosen = position;
    this.onChange();
  }

  /** Updates the buttons' counts. `answer` is undefined while the query is empty. */
  show(answer: SearchResults | undefined): void {
    for (const [position, { filter, button, count }] of this.#choices.entries()) {
      const found = answer?.count(filter);
      count.textContent = found === undefined ? "" : numeral(found);
      button.hidden = found === 0 && position > 0 && position !== this.chosen;
      button.setAttribute("aria-pressed", String(position === this.chosen));
    }
  }
}
