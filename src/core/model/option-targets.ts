import { lastAtMost } from "../common/collections.js";
import { memoize } from "../common/memoize.js";
import type { Book } from "./book.js";
import type { Option } from "./option.js";
import type { Target } from "./target.js";

/** The options of a book, numbered consecutively across its lists. */
export interface OptionIndex {
  /** For each id, the number of the first option that has it. */
  numbers: ReadonlyMap<string, number>;
  /** The numbers of the options whose id an earlier option has. */
  repeats: readonly number[];
}

export const indexOptions = memoize((...lists: (readonly Option[])[]): OptionIndex => {
  const numbers = new Map<string, number>();
  const repeats: number[] = [];
  let number = 0;
  for (const options of lists) {
    for (const { id } of options) {
      if (numbers.has(id)) repeats.push(number++);
      else numbers.set(id, number++);
    }
  }
  return { numbers, repeats };
});

type PlacedList = Book["lists"][number];

function targetOf(option: Option, { list, section }: PlacedList): Target {
  const { page } = section;
  return { id: option.id, page, kind: "option", naming: "derived", section, container: option, option, list };
}

/** The targets of a book's options. Nine in ten ids are options', so these are made on demand to save memory. */
export class OptionTargets {
  /** The options that do not get their id, since something else has it. */
  readonly refused: Target[];
  readonly #starts: number[] = [];
  readonly #refusedNumbers: ReadonlySet<number>;
  readonly #listsOnPage = new Map<string, number[]>();
  readonly size: number;

  constructor(
    private readonly lists: readonly PlacedList[] = [],
    readonly index: OptionIndex = indexOptions(),
    takenIds: Iterable<string> = [],
  ) {
    let count = 0;
    for (const [at, { list, section }] of lists.entries()) {
      this.#starts.push(count);
      count += list.options.length;
      if (!this.#listsOnPage.get(section.page)?.push(at)) this.#listsOnPage.set(section.page, [at]);
    }
    const taken = Array.from(takenIds, (id) => index.numbers.get(id)).filter((number) => number !== undefined);
    const refused = [...index.repeats, ...taken].sort((a, b) => a - b);
    this.#refusedNumbers = new Set(refused);
    this.refused = refused.map((number) => this.#numbered(number));
    this.size = count - refused.length;
  }

  get(id: string): Target | undefined {
    const number = this.index.numbers.get(id);
    return number === undefined || this.#refusedNumbers.has(number) ? undefined : this.#numbered(number);
  }

  /** The targets in book order: all of them, or those on one declared page. */
  *all(page?: string): Iterable<Target> {
    for (const at of page === undefined ? this.lists.keys() : (this.#listsOnPage.get(page) ?? [])) {
      const placed = this.lists[at] as PlacedList;
      let number = this.#starts[at] as number;
      for (const option of placed.list.options) if (!this.#refusedNumbers.has(number++)) yield targetOf(option, placed);
    }
  }

  #numbered(number: number): Target {
    const at = lastAtMost(this.#starts, number);
    const placed = this.lists[at] as PlacedList;
    return targetOf(placed.list.options[number - (this.#starts[at] as number)] as Option, placed);
  }
}
