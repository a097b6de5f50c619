import { make, TOP } from "../../../../theme/scripts/dom.js";
import { WORDS } from "../../../../theme/scripts/words.js";
import { filled, inGaps } from "../../../core/common/strings.js";
import { isAbsoluteUrl } from "../../../core/common/url.js";
import type { SearchResult } from "../engine/search-index.js";
import { marked } from "../engine/snippet.js";

const hrefOf = (url: string): string => (isAbsoluteUrl(url) ? url : TOP + url);

export function resultElement(result: SearchResult, words: string[], id: string): HTMLAnchorElement {
  const { kind, title, type, default: value, place, snippet, url, guess, manual, systems = [] } = result;
  const labels = [
    ...(manual ? [make("span", { class: "result-label" }, manual)] : []),
    ...systems.map(({ name, url }) => make("span", { class: "result-label", "data-href": hrefOf(url) }, name)),
  ];
  const withMarks = (text: string): (Node | string)[] =>
    marked(text, words).map(([part, isMatch]) => (isMatch ? make("mark", {}, part) : part));
  const facts = [
    type && make("span", {}, ` · ${type}`),
    value && make("span", { class: "result-default" }, " · ", ...inGaps(WORDS.withDefault, make("code", {}, value))),
    // The labels say where an option of several systems is.
    systems.length === 0 && place && make("span", { class: "result-place" }, ` · ${place}`),
  ].filter((fact) => typeof fact === "object");
  return make(
    "a",
    { id, href: hrefOf(url), role: "option", tabindex: "-1", "aria-selected": "false" },
    make(
      "div",
      { class: "result-head" },
      make("div", { class: kind === "section" ? "result-title" : "result-title code" }, ...withMarks(title)),
      make("div", { class: "result-labels" }, ...labels),
    ),
    make("div", { class: "result-facts" }, make("span", { class: "result-kind" }, WORDS[kind]), ...facts),
    make("div", { class: "result-snippet" }, ...withMarks(snippet)),
    ...(guess ? [make("div", { class: "result-guess" }, filled(WORDS.guess, guess))] : []),
  );
}
