// What is open on a page: tabs, <details> and the branches of trees. A reload would reset them all.

import { currentAnchor } from "../../../../theme/scripts/dom.js";

/** For each kind of disclosure, the keys of all on the page, each with the state to restore, if any. */
export type Disclosures = [key: string, isOpen: boolean | null][][];

interface Kind {
  selector: string;
  labelOf(element: HTMLElement): string | null | undefined;
  isOpen(element: HTMLElement): boolean;
  /** Whether the state is restored. If not, the edited page decides. */
  isKept(element: HTMLElement): boolean;
  toggle(element: HTMLElement): void;
}

const openAtLoad = new Set<Element>(document.querySelectorAll("details[open]"));

const KINDS: Kind[] = [
  {
    selector: 'main [role="tabpanel"]',
    labelOf: (panel) => panel.firstElementChild?.textContent,
    isOpen: (panel) => !panel.hidden,
    isKept: (panel) => !panel.closest("[hidden]"),
    // Open the tab as find-in-page does, since a click would also switch the other sets.
    toggle: (panel) => panel.dispatchEvent(new Event("beforematch")),
  },
  {
    selector: "main details",
    labelOf: (details) => details.querySelector("summary")?.textContent,
    isOpen: (details) => details.hasAttribute("open"),
    isKept: (details) =>
      details.hasAttribute("open") ||
      openAtLoad.has(details) ||
      details.contains(document.getElementById(currentAnchor())),
    toggle: (details) => details.toggleAttribute("open"),
  },
  {
    selector: ":is(main, .sidebar) .toggle",
    labelOf: (button) => (button.previousElementSibling ?? button).textContent,
    isOpen: (button) => button.getAttribute("aria-expanded") === "true",
    isKept: () => true,
    toggle: (button) => button.click(),
  },
];

/** The id of the option or the section that holds an element. */
function ownerIdOf(element: Element): string {
  const term = element.closest(".options > dd")?.previousElementSibling;
  return (term ?? element.parentElement?.closest("section")?.querySelector(".title[id]"))?.id ?? "";
}

/** A kind's elements, keyed by their owner's id, their label, and the number of equals before them. */
function elementsOf({ selector, labelOf }: Kind): Map<string, HTMLElement> {
  const elements = new Map<string, HTMLElement>();
  const counts = new Map<string, number>();
  for (const element of document.querySelectorAll<HTMLElement>(selector)) {
    const name = `${ownerIdOf(element)} ${labelOf(element)}`;
    const count = counts.get(name) ?? 0;
    counts.set(name, count + 1);
    elements.set(`${name} ${count}`, element);
  }
  return elements;
}

export const currentDisclosures = (): Disclosures =>
  KINDS.map((kind) =>
    Array.from(elementsOf(kind), ([key, element]) => [key, kind.isKept(element) ? kind.isOpen(element) : null]),
  );

/** Restores the states of one kind, and returns whether any changed. */
function restoreKind(kind: Kind, states: Map<string, boolean | null>): boolean {
  const elements = elementsOf(kind);
  // If none was added or removed, an unknown key comes from an edited label or id, so its position tells which it was.
  const formerKeys = elements.size === states.size ? [...states.keys()] : [];
  let hasChanged = false;
  for (const [index, [key, element]] of [...elements].entries()) {
    const former = formerKeys[index];
    const isOpen = states.get(states.has(key) || !former || elements.has(former) ? key : former);
    if (isOpen !== !kind.isOpen(element)) continue;
    kind.toggle(element);
    hasChanged = true;
  }
  return hasChanged;
}

export function restoreDisclosures(saved: Disclosures): void {
  for (const [index, kind] of KINDS.entries()) {
    const states = new Map(saved[index]);
    // Repeat, since a branch builds its own branches when it opens. The bound is for two that close each other.
    for (let left = states.size; left > 0 && restoreKind(kind, states); left--);
  }
}
