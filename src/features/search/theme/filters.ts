import { make } from "../../../../theme/scripts/dom.js";
import { numeral, WORDS } from "../../../../theme/scripts/words.js";
import type { NamesFile } from "../engine/format.js";
import { type Filter, systemsIn } from "../engine/scopes.js";
import type { SearchResults } from "../engine/search-index.js";

/** `key` stands for the filter in the page's address. */
type Choice = [key: string, label: string, filter?: Filter];

function choicesIn(names: NamesFile): Choice[] {
  const { title = "", inputs = [], others = [], lists, sections } = names;
  const further = [...new Set(inputs.map(({ name }) => name)), ...others];
  const isAlone = further.length === 0;
  const systems = [...systemsIn(names)];
  const choices: Choice[] = [["", WORDS.allResults]];
  if (!isAlone) choices.push([title || "here", title || WORDS.thisManual, { scope: title }]);
  // Beside other scopes a system keeps its whole title, since a manual may be called "NixOS" too.
  for (const [system, short] of systems) {
    const label = isAlone ? short : system;
    choices.push([label, label, { scope: title, system }]);
  }
  for (const scope of further) choices.push([scope, scope, { scope }]);
  if (!isAlone || (systems.length === 0 && lists.some(({ rows }) => rows.length > 0)))
    choices.push(["options", WORDS.optionResults, { kind: "option" }]);
  choices.push(["sections", WORDS.sectionResults, { kind: "section" }]);
  if (others.length > 0 || sections.some((row) => row[5]))
    choices.push(["functions", WORDS.functionResults, { kind: "function" }]);
  const keys = choices.map(([key]) => key);
  return choices.map(([key, ...rest], index) => [keys.indexOf(key) < index ? `${key}-${index}` : key, ...rest]);
}

/** The row of buttons that narrow the results, each with its count. */
export class Filters {
  readonly element = make("div", { class: "search-filters", role: "group", "aria-label": WORDS.kindOfResult });
  /** The key of the active filter. It is empty for all results. */
  chosen = "";
  #buttons: { key: string; filter?: Filter; button: HTMLButtonElement; count: HTMLElement }[] = [];

  constructor(private readonly onChange: () => void) {}

  get filter(): Filter | undefined {
    return this.#buttons.find(({ key }) => key === this.chosen)?.filter;
  }

  fill(names: NamesFile): void {
    if (this.#buttons.length > 0) return;
    this.#buttons = choicesIn(names).map(([key, label, filter]) => {
      const count = make("span");
      const button = make("button", { type: "button" }, label, " ", count);
      button.addEventListener("click", () => this.choose(key));
      return { key, filter, button, count };
    });
    this.element.replaceChildren(...this.#buttons.map(({ button }) => button));
  }

  choose(key: string): void {
    this.chosen = key;
    this.onChange();
  }

  /** Updates the buttons' counts. `answer` is undefined while the query is empty. */
  show(answer: SearchResults | undefined): void {
    // An address may name a scope that the site no longer has, which then means all results.
    const active = this.filter;
    for (const { filter, button, count } of this.#buttons) {
      const found = answer?.count(filter);
      count.textContent = found === undefined ? "" : numeral(found);
      button.hidden = found === 0 && filter !== undefined && filter !== active;
      button.setAttribute("aria-pressed", String(filter === active));
    }
  }
}
