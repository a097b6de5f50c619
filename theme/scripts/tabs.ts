import { onArrival } from "./arrival.js";
import { currentAnchor, make } from "./dom.js";
import { keep, recall } from "./storage.js";

const MOST_REMEMBERED = 50;

interface Tab {
  /** Tabs with the same key are chosen together. */
  key: string;
  button: HTMLElement;
  panel: HTMLElement;
  set: Tab[];
}

const tabs = new Map<Element, Tab>();

/** The keys that the reader has chosen, the latest first. */
const chosenKeys = (): string[] => [recall<string[]>("tabs", "localStorage") ?? []].flat();

function remember(key: string): void {
  keep("tabs", [key, ...chosenKeys().filter((other) => other !== key)].slice(0, MOST_REMEMBERED), "localStorage");
}

function show(tab: Tab): void {
  for (const { button, panel } of tab.set) {
    const isShown = panel === tab.panel;
    button.setAttribute("aria-selected", String(isShown));
    button.tabIndex = isShown ? 0 : -1;
    panel.toggleAttribute("hidden", !isShown);
    if (isShown) panel.tabIndex = 0;
    else {
      panel.setAttribute("hidden", "until-found");
      panel.removeAttribute("tabindex");
    }
  }
}

/** Selects a tab in every set that has its key, and scrolls to keep it in place, since sets above may change height. */
function choose(tab: Tab): void {
  const { top } = tab.button.getBoundingClientRect();
  for (const other of tabs.values()) if (other.key === tab.key && other.set !== tab.set) show(other);
  show(tab);
  scrollBy(0, tab.button.getBoundingClientRect().top - top);
  remember(tab.key);
}

/**
 * Opens the tabs that contain an element, and returns whether there are any. This is not saved as the reader's choice.
 */
function reveal(element: Element | null): boolean {
  const tab = element && tabs.get(element.closest('[role="tabpanel"]') ?? element);
  if (!tab) return false;
  show(tab);
  reveal(tab.panel.parentElement);
  return true;
}

function moveByKey(event: KeyboardEvent, { set, button }: Tab, index: number): void {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const step = getComputedStyle(button).direction === "rtl" ? -1 : 1;
  const wanted = { ArrowRight: index + step, ArrowLeft: index - step, Home: 0, End: -1 }[event.key];
  const next = wanted === undefined ? undefined : set.at(wanted % set.length);
  if (!next) return;
  event.preventDefault();
  choose(next);
  next.button.focus();
}

function freeId(preferredId: string): string {
  return document.getElementById(preferredId) ? freeId(`${preferredId}-`) : preferredId;
}

function addTab(panel: HTMLElement, set: Tab[]): void {
  const label = panel.firstElementChild?.textContent?.trim() || String(set.length + 1);
  const id = freeId(`docbuild-tab-${tabs.size}`);
  panel.id ||= freeId(`${id}-panel`);
  panel.setAttribute("role", "tabpanel");
  panel.setAttribute("aria-labelledby", id);
  const button = make("button", { type: "button", role: "tab", id, "aria-controls": panel.id }, label);
  const tab = { key: panel.dataset.sync ?? label, button, panel, set };
  const index = set.push(tab) - 1;
  tabs.set(panel, tab);
  button.addEventListener("click", () => choose(tab));
  button.addEventListener("keydown", (event) => moveByKey(event, tab, index));
  // Open the tab when the browser's find-in-page matches in it.
  panel.addEventListener("beforematch", () => reveal(panel));
}

function connectSet(container: Element, chosen: string[]): void {
  const set: Tab[] = [];
  for (const panel of container.querySelectorAll<HTMLElement>(":scope > .tab")) addTab(panel, set);
  const [first] = set;
  if (!first) return;
  first.panel.before(make("div", { role: "tablist" }, ...set.map(({ button }) => button)));
  const [remembered] = chosen.flatMap((key) => set.filter((tab) => tab.key === key));
  show(remembered ?? set.find(({ panel }) => "selected" in panel.dataset) ?? first);
}

function revealAnchor(): void {
  const target = document.getElementById(currentAnchor());
  if (target?.closest(".tab[hidden]") && reveal(target)) target.scrollIntoView();
}

/** After a search, opens the tab with the most query words in each tab set of the result's section. */
function revealWords(query: string): void {
  const target = document.getElementById(currentAnchor());
  const place = target?.matches("dt") ? target.nextElementSibling : (target?.closest("section") ?? document);
  const words = query.toLowerCase().match(/[^\s"]+/g) ?? [];
  const scoreOf = ({ panel }: Tab): number => {
    const text = panel.textContent?.toLowerCase() ?? "";
    return words.filter((word) => text.includes(word)).length;
  };
  for (const tab of tabs.values()) {
    const shown = tab.set.find(({ panel }) => !panel.hidden) as Tab;
    if (place?.contains(tab.panel) && scoreOf(tab) > scoreOf(shown)) show(tab);
  }
}

export function addTabs(main: HTMLElement): void {
  const containers = main.querySelectorAll(".tabs");
  if (containers.length === 0) return;
  const chosen = chosenKeys();
  for (const container of containers) connectSet(container, chosen);
  revealAnchor();
  onArrival(revealWords);
  addEventListener("hashchange", revealAnchor);
  // A link to the current anchor fires no hashchange, so handle its click too.
  addEventListener("click", ({ target }) => {
    if ((target as Element).closest("a")?.href === location.href) revealAnchor();
  });
}
