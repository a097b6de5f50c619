import { filled } from "../../src/core/common/strings.js";
import { make, writeHistory } from "./dom.js";
import { isPlaceholder, partsOf } from "./names.js";
import { numeral, WORDS } from "./words.js";

/** A name's parts without case and separators. A placeholder becomes `*`. */
const keysOf = (name: string): string[] =>
  partsOf(name).map((part) =>
    isPlaceholder(part) || part.startsWith("${") ? "*" : part.toLowerCase().replace(/[-_"]/g, ""),
  );

/** Whether a part of a name has the pieces between a key's stars, in their order. */
function holds(part: string, key: string): boolean {
  let from = 0;
  return key.split("*").every((piece) => {
    const at = part.indexOf(piece, from);
    from = at + piece.length;
    return at >= 0;
  });
}

/** What was typed into a filter: words, dotted names with `*`, or a line that sets an option. */
export class NameQuery {
  readonly #words: string[][];

  constructor(typed: string) {
    const meant = typed.replace(/^[\s#{]*(config\.(?=[^.]+\.))?|\s*(=.*|;\s*)$/gs, "");
    this.#words = (meant.match(/(?:"[^"]*"|\S)+/g) ?? []).map(keysOf);
  }

  /** Whether a name has all the words. Its placeholder takes any part of a dotted word but the first. */
  matches(name: string): boolean {
    const parts = keysOf(name);
    const fits = (part: string | undefined, key: string, at: number): boolean =>
      part !== undefined && (holds(part, key) || (part === "*" && at > 0));
    return this.#words.every((keys) =>
      parts.some((_, start) => keys.every((key, at) => fits(parts[start + at], key, at))),
    );
  }

  /** How many parts stand before the query in a name that ends with it. It is infinite for any other name. */
  distanceTo(name: string): number {
    const [parts, keys] = [keysOf(name), this.#words.flat()];
    const start = parts.length - keys.length;
    const isSame = (key: string, at: number): boolean => key === "*" || [key, "*"].includes(parts[start + at] ?? "");
    return start >= 0 && keys.every(isSame) && (parts[start] !== "*" || keys[0] === "*") ? start : Infinity;
  }

  /** Where a dotted query passes through a group of this name. It is infinite if it does not. */
  depthOf(group: string): number {
    const [parts, keys] = [keysOf(group), this.#words.flat()];
    const depth = keys.findIndex((_, start) =>
      parts.every((part, at) => part === keys[start + at] || (part === "*" && at > 0)),
    );
    return depth < 0 || this.#words.length > 1 ? Infinity : depth;
  }
}

interface Filter {
  label: string;
  total: number;
  /** Shows what matches, or all if there is no query. It returns the number of matches, and the link to the best. */
  apply(query: NameQuery | undefined): { count: number; best?: HTMLElement | null };
}

/** A field that narrows a list of names. Its text is kept in the history, for Back. */
export function filterField({ label, total, apply }: Filter): HTMLElement {
  const input = make("input", {
    type: "search",
    placeholder: label,
    "aria-label": label,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
  });
  const all = numeral(total);
  const status = make("span", { role: "status" }, all);
  const stateKey = `filter ${label} ${total}`;
  let best: HTMLElement | null | undefined;
  const narrow = (): void => {
    const query = input.value.trim() ? new NameQuery(input.value) : undefined;
    const found = apply(query);
    best = query && found.best;
    status.textContent = query ? filled(WORDS.someOf, numeral(found.count), all) : all;
  };
  const restore = (): void => {
    const kept: unknown = history.state?.[stateKey];
    if (typeof kept !== "string" || kept === input.value) return;
    input.value = kept;
    narrow();
  };
  input.addEventListener("input", () => {
    narrow();
    writeHistory("replaceState", { ...history.state, [stateKey]: input.value });
  });
  input.addEventListener("keydown", ({ key, isComposing }) => {
    if (key === "Enter" && !isComposing) best?.click();
  });
  // The caller puts the field into the page first.
  queueMicrotask(restore);
  addEventListener("popstate", restore);
  return make("div", { class: "filter" }, input, status);
}

/** The items in the order of their ranks. Equal ones keep their order, infinite ones too. */
export const ranked = <T>(items: T[], rankOf: (item: T) => number): T[] =>
  items
    .map((item) => ({ item, rank: rankOf(item) }))
    .sort((a, b) => (a.rank === b.rank ? 0 : a.rank - b.rank))
    .map(({ item }) => item);
