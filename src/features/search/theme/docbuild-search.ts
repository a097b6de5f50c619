import { announceResult, arriveHere } from "../../../../theme/scripts/arrival.js";
import { make } from "../../../../theme/scripts/dom.js";
import { OPEN_EVENT, type Opening } from "../../../../theme/scripts/search-events.js";
import { numeral, WORDS } from "../../../../theme/scripts/words.js";
import { counted, filled } from "../../../core/common/strings.js";
import type { SearchResults } from "../engine/search-index.js";
import { Filters } from "./filters.js";
import { IndexLoader } from "./loading.js";
import { resultElement } from "./result.js";
import { beginVisit, currentVisit, endVisit, leaveForAnchor, linkedFilter, recordVisit, type Visit } from "./visit.js";

/**
 * The results rendered at a time: just more than fill the list, since their layout is a third of a keystroke's time.
 */
const PAGE_OF_RESULTS = 18;
const LIST_ID = "docbuild-results";
/** The least time between two refreshes of the results while the index is loading. */
const CALM_MILLISECONDS = 500;
/** How long Enter waits for the rest of the index. */
const PATIENCE_MILLISECONDS = 1500;

const input = make("input", {
  type: "text",
  role: "combobox",
  placeholder: WORDS.searchManual,
  autocomplete: "off",
  autocapitalize: "off",
  spellcheck: "false",
  enterkeyhint: "go",
  "aria-label": WORDS.searchManual,
  "aria-autocomplete": "list",
  "aria-controls": LIST_ID,
  "aria-expanded": "false",
});
const closeButton = make("button", { type: "button", class: "search-close", "aria-label": WORDS.closeSearch });
const filters = new Filters(() => {
  restart();
  input.focus();
});
const status = make("p", { class: "search-status", role: "status" });
const list = make("div", { id: LIST_ID, class: "search-results", role: "listbox", "aria-label": WORDS.results });
const field = make("div", { class: "search-field" }, input, closeButton);
const dialog = make("dialog", { class: "search", "aria-label": WORDS.search }, field, filters.element, status, list);

let answer: SearchResults | undefined;
let limit = PAGE_OF_RESULTS;
let selected = 0;
/** The list's scroll offset after Back. It is reapplied as texts load, until the reader scrolls. */
let restoredTop: number | undefined;
/** When Enter was pressed, if the index had not loaded far enough to choose a result. */
let enteredAt: number | undefined;
let searchedAt = 0;
let refresh: ReturnType<typeof setTimeout> | undefined;

const loader = new IndexLoader((hasNewNames) => {
  if (loader.names) filters.fill(loader.names);
  const wait = searchedAt + CALM_MILLISECONDS - performance.now();
  if (hasNewNames || loader.state !== "loading" || wait <= 0) search();
  else refresh ??= setTimeout(search, wait);
});

const visit = (): Visit => ({
  query: input.value.trim(),
  filter: filters.chosen,
  limit,
  selected,
  scrollTop: list.scrollTop,
});

function search(): void {
  clearTimeout(refresh);
  refresh = undefined;
  const query = input.value.trim();
  answer = query ? loader.index?.search(query) : undefined;
  filters.show(answer);
  show();
  searchedAt = performance.now();
  follow();
}

function show(): void {
  const { scrollTop } = list;
  const results = answer?.results(limit, filters.filter) ?? [];
  list.replaceChildren(...results.map((result, at) => resultElement(result, answer?.words ?? [], `${LIST_ID}-${at}`)));
  list.hidden = results.length === 0;
  list.scrollTop = restoredTop ?? scrollTop;
  input.setAttribute("aria-expanded", String(!list.hidden));
  // A setting inside a free-form option has no entry of its own, so that option is the very answer.
  const guess = results[0]?.guess;
  status.replaceChildren(...statusOf(guess !== undefined && guess !== WORDS.mayHoldSetting));
  select(selected);
}

function action(label: string, act: () => void): HTMLElement {
  const button = make("button", { type: "button" }, label);
  button.addEventListener("click", act);
  return button;
}

function statusOf(isGuess: boolean): (Node | string)[] {
  const query = input.value.trim();
  if (loader.state === "failed") {
    return [loader.index ? WORDS.searchIncomplete : WORDS.searchFailed, " ", action(WORDS.tryAgain, load)];
  }
  const [count, inAll] = [answer?.count(filters.filter) ?? 0, answer?.count() ?? 0];
  const isComplete = loader.state === "complete";
  if (!query) return [];
  if (!isComplete) return [count > 0 ? counted(WORDS.resultsSoFar, count, numeral(count)) : WORDS.searching];
  if (count > 0) return [isGuess ? WORDS.onlyGuesses : counted(WORDS.resultCount, count, numeral(count))];
  if (inAll > 0)
    return [WORDS.noneOfKind, " ", action(counted(WORDS.showOthers, inAll, numeral(inAll)), () => filters.choose(""))];
  return [filled(WORDS.noMatch, query)];
}

function load(): void {
  void loader.start();
  show();
  input.focus();
}

function select(position: number): HTMLElement | undefined {
  list.querySelector("[aria-selected=true]")?.setAttribute("aria-selected", "false");
  const current = list.children[Math.max(0, Math.min(position, list.children.length - 1))] as HTMLElement | undefined;
  current?.setAttribute("aria-selected", "true");
  if (current) input.setAttribute("aria-activedescendant", current.id);
  else input.removeAttribute("aria-activedescendant");
  return current;
}

function move(step: number): void {
  restoredTop = undefined;
  selected = Math.max(0, Math.min(selected + step, list.children.length - 1));
  select(selected)?.scrollIntoView({ block: "nearest" });
}

/**
 * Opens the selected result. While the index loads it waits a moment for better ones, unless the reader chose one or the
 * first is an exact name.
 */
function follow(): void {
  if (enteredAt === undefined) return;
  const [first] = answer?.results(1, filters.filter) ?? [];
  const isSure = selected > 0 || first?.title === input.value.trim();
  const isOverdue = performance.now() - enteredAt >= PATIENCE_MILLISECONDS;
  if (loader.state === "loading" && !(first && (isSure || isOverdue))) return;
  enteredAt = undefined;
  select(selected)?.click();
}

function enter(): void {
  enteredAt ??= performance.now();
  follow();
  // A timer may fire a fraction early.
  setTimeout(follow, PATIENCE_MILLISECONDS + 20);
}

function restart(): void {
  [limit, selected, enteredAt, restoredTop] = [PAGE_OF_RESULTS, 0, undefined, undefined];
  search();
  list.scrollTop = 0;
  recordVisit(visit());
}

/** The number of results in view. */
const screenful = (): number =>
  Math.max(1, Math.floor((list.children.length * list.clientHeight) / list.scrollHeight) || 1);

input.addEventListener("input", restart);
input.addEventListener("keydown", (event) => {
  if (event.isComposing) return;
  if (event.key === "ArrowDown" || event.key === "ArrowUp") move(event.key === "ArrowDown" ? 1 : -1);
  else if (event.key === "PageDown" || event.key === "PageUp")
    move(event.key === "PageDown" ? screenful() : -screenful());
  else if (event.key === "Enter") enter();
  else return;
  event.preventDefault();
});

list.addEventListener("scroll", () => {
  const { scrollTop, scrollHeight, clientHeight, children } = list;
  if (children.length < limit || scrollTop + clientHeight < scrollHeight - 200) return;
  limit += PAGE_OF_RESULTS;
  show();
});
for (const type of ["wheel", "pointerdown"])
  list.addEventListener(
    type,
    () => {
      restoredTop = undefined;
    },
    { passive: true },
  );
list.addEventListener("click", (event) => {
  const link = (event.target as Element).closest("a");
  if (!link) return;
  // A link cannot hold others, so a system's label redirects the click.
  const { href } = (event.target as HTMLElement).dataset;
  if (href) {
    const own = link.href;
    link.href = href;
    setTimeout(() => link.setAttribute("href", own));
  }
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  enteredAt = undefined;
  selected = [...list.children].indexOf(link);
  recordVisit(visit());
  announceResult({ query: visit().query, hash: link.hash });
  if (link.host !== location.host || link.pathname !== location.pathname) return;
  event.preventDefault();
  dialog.close();
  leaveForAnchor(link.hash);
  arriveHere();
});

let closing: Promise<void> | undefined;

function close(): void {
  enteredAt = undefined;
  dialog.close();
  closing = endVisit().then(() => {
    closing = undefined;
  });
}

/** Whether the press began outside the dialog. Dragging a text selection out of the box also ends in a click there. */
let wasPressedOutside = false;
dialog.addEventListener("pointerdown", ({ target }) => {
  wasPressedOutside = target === dialog;
});
dialog.addEventListener("click", ({ target, clientY }) => {
  // On a phone the dialog fills the screen, and its own empty part is no backdrop.
  const isBackdrop = dialog.offsetWidth < innerWidth - 1 || clientY > dialog.getBoundingClientRect().bottom;
  if (target === dialog && wasPressedOutside && isBackdrop) close();
});
closeButton.addEventListener("click", close);
dialog.addEventListener("cancel", close);

function open({ query, isEntered }: Opening): void {
  const earlier = currentVisit();
  if (!dialog.isConnected) document.body.append(dialog);
  if (dialog.open && !earlier) return;
  if (!dialog.open) dialog.showModal();
  if (earlier) {
    [input.value, filters.chosen, limit] = [earlier.query, earlier.filter, earlier.limit];
    [selected, restoredTop] = [earlier.selected, earlier.scrollTop];
    search();
  } else {
    if (query) input.value = query;
    filters.chosen = linkedFilter() ?? filters.chosen;
    beginVisit(visit());
    restart();
  }
  load();
  if (!query && !earlier) input.select();
  if (isEntered) enter();
}

addEventListener(OPEN_EVENT, (event) => {
  event.preventDefault();
  const { detail } = event as CustomEvent<Opening>;
  if (closing) void closing.then(() => open(detail));
  else open(detail);
});
addEventListener("popstate", () => {
  enteredAt = undefined;
  if (currentVisit()) open({ query: "" });
  else dialog.close();
});
// The browser may keep the page, and its timers, for Back.
addEventListener("pagehide", () => {
  enteredAt = undefined;
});
