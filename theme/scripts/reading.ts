import { currentAnchor } from "./dom.js";

/** A heading within this many pixels of the top of the window counts as reached. */
const READING_LINE = 130;

/**
 * An element's offset from the top of the window. An option in an off-screen list uses the list's, to avoid laying the
 * list out.
 */
function topOf(element: Element): number {
  const list = element.closest(".options")?.getBoundingClientRect();
  const isOutOfView = list && (list.bottom < 0 || list.top > innerHeight);
  return (isOutOfView ? list : element.getBoundingClientRect()).top;
}

/** Whether the reader is still at the URL's anchor: it is near the top, or the page's end keeps it from getting there. */
export function isAtAnchor(named: Element): boolean {
  const isAtEnd = scrollY + innerHeight >= document.documentElement.scrollHeight - 2;
  return topOf(named) > 0 && (isAtEnd || topOf(named) < READING_LINE);
}

/** The last of some elements, given in the page's order, that the reader has reached. */
export function reachedAmong(targets: Element[]): Element | undefined {
  const named = document.getElementById(currentAnchor());
  if (named && targets.includes(named) && isAtAnchor(named)) return named;
  let [low, high] = [-1, targets.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (topOf(targets[middle] as Element) < READING_LINE) low = middle;
    else high = middle - 1;
  }
  return targets[low];
}

/** Scrolls a panel so that its current link shows. */
export function showCurrent(panel: HTMLElement): void {
  const current = panel.querySelector<HTMLElement>("[aria-current]");
  if (!current) return;
  const top = current.offsetTop - panel.scrollTop;
  if (top < 40 || top > panel.clientHeight - 80) panel.scrollTop = current.offsetTop - panel.clientHeight / 3;
}
