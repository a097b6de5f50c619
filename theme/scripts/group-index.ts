// A filter for a grid of option groups, and letters for a long one.

import { groupBy } from "../../src/core/common/collections.js";
import { make } from "./dom.js";
import { filterField, type NameQuery, ranked } from "./filter.js";
import { WORDS } from "./words.js";

const FEWEST_FOR_FILTER = 16;
const FEWEST_FOR_LETTERS = 100;

/** The cells under one letter, or all of a short grid. */
interface Part {
  element: HTMLElement;
  cells: HTMLElement[];
  button?: HTMLButtonElement;
}

const nameOf = (cell: HTMLElement): string => cell.firstElementChild?.textContent ?? "";

/** A cell's initial letter. A leading quote or underscore is skipped, as it is in sorting. */
function letterOf(cell: HTMLElement): string {
  const first = nameOf(cell).replace(/^"?_?/, "").charAt(0).toUpperCase();
  if (/\d/.test(first)) return "#";
  return /[A-Z]/.test(first) ? first : "…";
}

function letterPart(letter: string, cells: HTMLElement[]): Part {
  const grid = make("ul", { class: "option-groups" }, ...cells);
  const element = make("div", { class: "letter" }, make("p", {}, letter), grid);
  const button = make("button", { type: "button" }, letter);
  button.addEventListener("click", () => {
    element.scrollIntoView();
    grid.querySelector<HTMLElement>("li:not([hidden]) a")?.focus({ preventScroll: true });
  });
  return { element, cells, button };
}

const partsByLetter = (cells: HTMLElement[]): Part[] =>
  Array.from(groupBy(cells, letterOf), ([letter, own]) => letterPart(letter, own));

/** The cells that match, best first. A name that goes on inside a group, such as a pasted one, gives that group. */
function passing(cells: HTMLElement[], query: NameQuery): HTMLElement[] {
  const matches = cells.filter((cell) => query.matches(nameOf(cell)));
  if (matches.length > 0) return ranked(matches, (cell) => query.distanceTo(nameOf(cell)));
  const depthOf = (cell: HTMLElement): number => query.depthOf(nameOf(cell));
  return ranked(
    cells.filter((cell) => depthOf(cell) < Infinity),
    depthOf,
  );
}

function narrow({ element, cells, button }: Part, shown: ReadonlySet<HTMLElement>): void {
  for (const cell of cells) cell.hidden = !shown.has(cell);
  const isEmpty = cells.every(({ hidden }) => hidden);
  element.hidden = isEmpty;
  if (button) button.disabled = isEmpty;
}

function equip(grid: HTMLElement): void {
  const cells = [...grid.querySelectorAll("li")];
  if (cells.length < FEWEST_FOR_FILTER) return;
  const index = make("div", { class: "group-index" });
  grid.replaceWith(index);
  const parts = cells.length < FEWEST_FOR_LETTERS ? [{ element: grid, cells }] : partsByLetter(cells);
  const field = filterField({
    label: WORDS.filterNames,
    total: cells.length,
    apply(query) {
      const matches = query ? passing(cells, query) : cells;
      const shown = new Set(matches);
      for (const part of parts) narrow(part, shown);
      // Scroll back to the index, since the field is sticky and the remaining cells may lie far above it.
      if (index.getBoundingClientRect().top < 0) index.scrollIntoView();
      return { count: matches.length, best: matches[0]?.querySelector("a") };
    },
  });
  const bar = make("div", { class: "group-bar" }, field);
  const buttons = parts.flatMap(({ button }: Part) => button ?? []);
  if (buttons.length > 1)
    bar.append(make("div", { class: "letters", role: "group", "aria-label": WORDS.letters }, ...buttons));
  index.append(bar, ...parts.map(({ element }) => element));
}

export function addGroupIndexes(main: HTMLElement): void {
  main.querySelectorAll<HTMLElement>(".option-groups").forEach(equip);
}
