import { filled } from "../../src/core/common/strings.js";
import { make } from "./dom.js";
import { numeral, WORDS } from "./words.js";

export type NameTest = (name: string) => boolean;

interface Filter {
  label: string;
  total: number;
  /** Shows what passes the test, or all if there is none. It returns the number that pass. */
  apply(test: NameTest | undefined): number;
  /** The element with the filtered list. Enter follows its first visible link. */
  results: HTMLElement;
}

/** A field that narrows a list to the names that hold all its words. */
export function filterField({ label, total, apply, results }: Filter): HTMLElement {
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
  input.addEventListener("input", () => {
    const words = input.value.toLowerCase().match(/\S+/g);
    const count = apply(words ? (name) => words.every((word) => name.toLowerCase().includes(word)) : undefined);
    status.textContent = words ? filled(WORDS.someOf, numeral(count), all) : all;
  });
  input.addEventListener("keydown", ({ key, isComposing }) => {
    if (key === "Enter" && !isComposing && input.value)
      results.querySelector<HTMLElement>("li:not([hidden]) a")?.click();
  });
  return make("div", { class: "filter" }, input, status);
}
