import type { SearchResult } from "../../../src/search/index.js";
import { marked } from "../../../src/search/snippet.js";
import { make } from "../dom.js";

export function resultElement(
  { kind, title, type, place, snippet, url }: SearchResult,
  terms: string[],
  id: string,
): HTMLAnchorElement {
  const withMarks = (text: string): (Node | string)[] =>
    marked(text, terms).map(([part, isMatch]) => (isMatch ? make("mark", {}, part) : part));
  const facts = [type, place].filter(Boolean).map((fact) => ` · ${fact}`);
  return make(
    "a",
    { id, href: url, role: "option", tabindex: "-1", "aria-selected": "false" },
    make("div", { class: kind === "section" ? "result-title" : "result-title code" }, ...withMarks(title)),
    make("div", { class: "result-facts" }, make("span", { class: "result-kind" }, kind), ...facts),
    make("div", { class: "result-snippet" }, ...withMarks(snippet)),
  );
}
