// Narrows the changes page to the modules that a reader names, or that a pasted configuration uses.

import { dataLoader } from "../../../../theme/scripts/data.js";
import { make, setParameter } from "../../../../theme/scripts/dom.js";
import { numeral, WORDS } from "../../../../theme/scripts/words.js";
import { filled } from "../../../core/common/strings.js";
import { isPlaceholder, joinName, splitName } from "../../../core/model/name-tree.js";
import { CHANGES_DATA, type ListedTopic } from "../protocol.js";
import { modulesIn } from "./configuration.js";

const PARAMETER = "for";

const isAny = (part = ""): boolean => part === "*" || isPlaceholder(part);

/** Whether one of two names is at or under the other. */
const overlaps = (name: string[], wanted: string[]): boolean =>
  wanted.every((part, at) => at >= name.length || part === name[at] || (at > 0 && (isAny(part) || isAny(name[at]))));

/** A word by itself, such as `nginx`, may be any part of a name. */
const matches = (name: string[], wanted: string[]): boolean =>
  overlaps(name, wanted) || (wanted.length === 1 && !isAny(wanted[0]) && name.includes(wanted[0] as string));

/** A new option such as `services`, which a second list may have, does not concern all that starts like it. */
const partsOf = (name: string, canBreak: boolean): string[] =>
  canBreak || name.includes(".") ? splitName(name) : [name, ""];

/** The distinct names that a text asks for: those with changes, and the typed ones without. */
function namesIn(text: string, known: string[][]): { found: string[]; missing: string[] } {
  const distinct = (names: string[][]): string[] => [...new Set(names.map(joinName))];
  if (!/[={#]/.test(text.replace(/<[^<>]*>/g, ""))) {
    const typed = distinct((text.match(/(?:"[^"]*"|<[^<>]*>|[^\s,;])+/g) ?? []).map(splitName));
    const found = typed.filter((one) => known.some((name) => matches(name, splitName(one))));
    return { found, missing: typed.filter((one) => !found.includes(one)) };
  }
  // Take each name as the manual spells it, so that nothing of the reader's own, not even a host's name, is kept.
  const spelled = distinct(modulesIn(text))
    .map(splitName)
    .flatMap((wanted) => {
      const names = known.filter((name) => overlaps(name, wanted));
      const isSpelled = !isAny(wanted[1]) && names.some((name) => name[1] === wanted[1]);
      return isSpelled ? [wanted] : names.slice(0, 1).map((name) => name.slice(0, 1));
    });
  return { found: distinct(spelled), missing: [] };
}

function sectionOf({ title, canBreak, lines }: ListedTopic): HTMLElement[] {
  const list = make("ul", { class: "changes" });
  // This HTML is the build's own. What the reader enters only chooses among it.
  for (const { html } of lines) list.appendChild(make("li")).innerHTML = html;
  const warning = canBreak ? [" ", make("small", {}, WORDS.canBreak)] : [];
  return [make("h2", {}, `${title} (${numeral(lines.length)})`, ...warning), list];
}

function addFilter(heading: Element): void {
  const load = dataLoader();
  // Spell checkers may send the text to a server, and autocomplete would store it.
  const field = make("textarea", { rows: "2", spellcheck: "false", autocomplete: "off", autocapitalize: "off" });
  const status = make("p", { role: "status" });
  const results = make("div");
  const label = make("label", {}, WORDS.filterChanges, field);
  const filter = make("div", { class: "change-filter" }, label, status, results);
  heading.after(filter);

  function show(topics: ListedTopic[]): void {
    const all = topics.flatMap(({ lines }) => lines);
    const known = topics.flatMap(({ lines, canBreak }) =>
      lines.flatMap(({ names }) => names.map((name) => partsOf(name, canBreak))),
    );
    const { found, missing } = namesIn(field.value, known);
    const wanted = found.map(splitName);
    const isWanted = (name: string[]): boolean => wanted.some((one) => matches(name, one));
    const shown = topics
      .map((topic) => ({
        ...topic,
        lines: topic.lines.filter(({ names }) => names.some((name) => isWanted(partsOf(name, topic.canBreak)))),
      }))
      .filter(({ lines }) => lines.length > 0);
    const count = shown.reduce((sum, { lines }) => sum + lines.length, 0);
    const isActive = field.value.trim() !== "";
    const summary = filled(WORDS.someOf, numeral(count), numeral(all.length)) + (count ? `: ${found.join(", ")}` : "");
    const rest = missing.length > 0 ? `\n${filled(WORDS.noChangeFor, missing.join(", "))}` : "";
    status.textContent = isActive ? summary + rest : "";
    results.replaceChildren(...shown.flatMap(sectionOf));
    filter.classList.toggle("active", isActive);
    setParameter(PARAMETER, found.join(" "));
  }
  const update = (): Promise<void> =>
    load<ListedTopic[]>(CHANGES_DATA).then(show, () => status.replaceChildren(WORDS.filterFailed));

  field.addEventListener("input", update);
  field.value = new URLSearchParams(location.search).get(PARAMETER) ?? "";
  if (field.value) void update();
  // A link within the page ends the filter if that hides its target.
  addEventListener("hashchange", async () => {
    const target = document.querySelector(":target");
    if (!target || target.getClientRects().length > 0) return;
    field.value = "";
    await update();
    target.scrollIntoView();
  });
}

const heading = document.querySelector("main h1");
if (heading) addFilter(heading);
