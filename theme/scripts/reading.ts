import { currentAnchor } from "./dom.js";

/** What has come this near to the top of the window is being read. */
const READING_LINE = 130;

/** Asking an option for its place would lay out its whole list, so a list that is out of view answers for it. */
function topOf(element: Element): number {
  const list = element.closest(".options")?.getBoundingClientRect();
  const isOutOfView = list && (list.bottom < 0 || list.top > innerHeight);
  return (isOutOfView ? list : element.getBoundingClientRect()).top;
}

/** The last of some elements, given in the page's order, that the reader has reached. */
export function reachedAmong(targets: Element[]): Element | undefined {
  // The address decides among targets that lie close together, and at the end of a page, which cannot come to the top.
  const isAtEnd = scrollY + innerHeight >= document.documentElement.scrollHeight - 2;
  const named = document.getElementById(currentAnchor());
  if (named && targets.includes(named) && topOf(named) > 0 && (isAtEnd || topOf(named) < READING_LINE)) return named;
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
