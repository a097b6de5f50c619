import { capitalised, plural } from "../../../src/common/strings.js";
import { KINDS, type Kind, NAMES, type NamesFile, type TextFile, textName } from "../../../src/search/format.js";
import { SearchIndex } from "../../../src/search/index.js";
import { dataLoader } from "../data.js";
import { make, setParameter } from "../dom.js";
import { OPEN_EVENT, QUERY_PARAMETER } from "./events.js";
import { resultElement } from "./result.js";

const PAGE_OF_RESULTS = 30;
const LIST_ID = "docbuild-results";

const input = make("input", {
  type: "text",
  role: "combobox",
  placeholder: "Search this manual",
  autocomplete: "off",
  autocapitalize: "off",
  spellcheck: "false",
  enterkeyhint: "go",
  "aria-label": "Search this manual",
  "aria-autocomplete": "list",
  "aria-controls": LIST_ID,
  "aria-expanded": "false",
});
const closeButton = make("button", { type: "button", class: "search-close", "aria-label": "Close the search" });
const filters = [undefined, ...KINDS].map((kind) => ({
  kind,
  button: make("button", { type: "button" }, kind ? `${capitalised(kind)}s` : "All"),
}));
const status = make("p", { class: "search-status", role: "status" });
const list = make("div", { id: LIST_ID, class: "search-results", role: "listbox", "aria-label": "Results" });
const dialog = make(
  "dialog",
  { class: "search", "aria-label": "Search" },
  make("div", { class: "search-field" }, input, closeButton),
  make(
    "div",
    { class: "search-filters", role: "group", "aria-label": "Kind of result" },
    ...filters.map(({ button }) => button),
    status,
  ),
  list,
);

const load = dataLoader();
let index: SearchIndex | undefined;
let isRequested = false;
let isComplete = false;
let kind: Kind | undefined;
let limit = PAGE_OF_RESULTS;
let selected = 0;
/** Enter was pressed before there was anything to go to. */
let isEnterPending = false;

/** Names first, since they answer most queries. Each piece of text then improves the answer. */
async function loadIndex(): Promise<void> {
  const names = await load<NamesFile>(NAMES);
  const ready = new SearchIndex(names);
  index = ready;
  const hasFunctions = names.sections.some((row) => row[5]);
  for (const filter of filters)
    filter.button.hidden =
      (filter.kind === "function" && !hasFunctions) || (filter.kind === "option" && names.lists.length === 0);
  update();
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  for (let piece = 0; piece < names.pieceCount; piece++) {
    ready.addTexts(await load<TextFile>(textName(piece)));
    isComplete = piece === names.pieceCount - 1;
    if (isComplete || list.children.length < PAGE_OF_RESULTS) update();
  }
}

function update(): void {
  const query = input.value.trim();
  const answer = index?.search(query, limit, kind);
  const { results = [], terms = [] } = answer ?? {};
  list.replaceChildren(...results.map((result, position) => resultElement(result, terms, `${LIST_ID}-${position}`)));
  list.hidden = results.length === 0;
  input.setAttribute("aria-expanded", String(!list.hidden));
  for (const filter of filters) filter.button.setAttribute("aria-pressed", String(filter.kind === kind));
  const count = KINDS.reduce((sum, one) => sum + (kind && one !== kind ? 0 : (answer?.counts[one] ?? 0)), 0);
  status.textContent = !query
    ? ""
    : count > 0
      ? plural(count, "result")
      : isComplete
        ? `No match for “${query}”`
        : "Searching…";
  select(Math.min(selected, results.length - 1));
  if (isEnterPending && index) follow();
}

function select(position: number): HTMLElement | undefined {
  list.children[selected]?.setAttribute("aria-selected", "false");
  selected = Math.max(0, position);
  const current = list.children[selected] as HTMLElement | undefined;
  current?.setAttribute("aria-selected", "true");
  if (current) input.setAttribute("aria-activedescendant", current.id);
  else input.removeAttribute("aria-activedescendant");
  return current;
}

function follow(): void {
  isEnterPending = !index;
  (list.children[selected] as HTMLElement | undefined)?.click();
}

function restart(): void {
  [limit, selected, isEnterPending] = [PAGE_OF_RESULTS, 0, false];
  setParameter(QUERY_PARAMETER, input.value.trim());
  update();
  list.scrollTop = 0;
}

input.addEventListener("input", restart);
input.addEventListener("keydown", (event) => {
  if (event.isComposing) return;
  const step = event.key === "ArrowDown" ? 1 : event.key === "ArrowUp" ? -1 : 0;
  if (step !== 0) select(Math.min(selected + step, list.children.length - 1))?.scrollIntoView({ block: "nearest" });
  else if (event.key === "Enter") follow();
  else return;
  event.preventDefault();
});
list.addEventListener("scroll", () => {
  const { scrollTop, scrollHeight, clientHeight, children } = list;
  if (children.length < limit || scrollTop + clientHeight < scrollHeight - 200) return;
  limit += PAGE_OF_RESULTS;
  update();
  list.scrollTop = scrollTop;
});
for (const filter of filters) {
  filter.button.addEventListener("click", () => {
    kind = filter.kind;
    restart();
    input.focus();
  });
}
closeButton.addEventListener("click", () => dialog.close());
dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
dialog.addEventListener("close", () => dialog.open || setParameter(QUERY_PARAMETER, undefined));

addEventListener(OPEN_EVENT, (event) => {
  const query = (event as CustomEvent<string>).detail;
  if (!dialog.isConnected) document.body.append(dialog);
  if (!dialog.open) dialog.showModal();
  if (query) input.value = query;
  input.focus();
  if (!query) input.select();
  restart();
  if (isRequested) return;
  isRequested = true;
  loadIndex().catch(() => {
    isRequested = false;
    status.textContent = "The search could not be loaded. Close it and try again.";
  });
});
