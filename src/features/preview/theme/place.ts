// Restores the scroll position after a reload, by content. Pixels will not do: an edit moves what follows it, and
// options out of view have only an estimated height.

import { keep, recall } from "../../../../theme/scripts/storage.js";
import { pageUrl } from "../../../core/common/url.js";
import { currentDisclosures, type Disclosures, restoreDisclosures } from "./disclosures.js";

/** A block that was in view before the reload. */
interface VisibleBlock {
  /** The id of the block, or else the nearest one before it. */
  id: string;
  text: string;
  /** The number of blocks with the same text between that id and this block. */
  occurrence: number;
  /** The distances from the top of the window to the block, and to the element with the id. */
  top: number;
  idTop: number;
}

interface ScrollPosition {
  path: string;
  marks: VisibleBlock[];
  scrollY: number;
  disclosures: Disclosures;
  /** The id of the first option in view. It is unique in the site, and so can be followed to another page. */
  option?: string;
}

const BLOCKS = "h1, h2, h3, h4, h5, h6, p, pre, li, dt, dd, tr, img";
const PROBE_PIXELS = 24;
/** The frames for which the position is held, since options only get their true height after they come into view. */
const FRAMES_TO_SETTLE = 8;

const content = document.querySelector("main") ?? document.body;
const landmarks = (): Element[] => Array.from(content.querySelectorAll(`${BLOCKS}, [id]`));
const textOf = (block: Element): string => `${block.localName} ${block.textContent?.slice(0, 80)}`;
const topOf = (element: Element): number => element.getBoundingClientRect().top;

/**
 * The position that is still to be restored. It is kept across reloads that lack its text, until the reader scrolls.
 */
let wanted = recall<ScrollPosition>("place");
/** The scroll offset after a failed restore, to tell later whether the reader has moved. */
let restingY: number | undefined;

function want(place: ScrollPosition | undefined): void {
  wanted = place;
  keep("place", place);
}

/** The visible blocks, found by probing points in the window, since measuring every block would lay out all options. */
function blocksInView(): Element[] {
  const { left, width } = content.getBoundingClientRect();
  const start = Number.parseFloat(getComputedStyle(document.documentElement).scrollPaddingTop) || 0;
  const blocks = new Set<Element>();
  for (let y = start; y < innerHeight; y += PROBE_PIXELS) {
    const hit = document.elementsFromPoint(left + width / 2, y).find((element) => content.contains(element));
    const block = hit?.closest(BLOCKS);
    if (block) blocks.add(block);
  }
  return [...blocks];
}

function markOf(block: Element, all: Element[]): VisibleBlock {
  const index = all.indexOf(block);
  let start = index;
  while (start > 0 && !all[start]?.id) start--;
  const owner = all[start] ?? block;
  const text = textOf(block);
  const occurrence = all.slice(start, index).filter((other) => textOf(other) === text).length;
  return { id: owner.id, text, occurrence, top: topOf(block), idTop: topOf(owner) };
}

function blockOf({ id, text, occurrence }: VisibleBlock, all: Element[]): Element | undefined {
  const start = all.findIndex((element) => element.id === id);
  if (start < 0) return undefined;
  const end = all.findIndex((element, index) => index > start && element.id);
  return all.slice(start, end < 0 ? undefined : end).filter((block) => textOf(block) === text)[occurrence];
}

/** Finds the element to scroll to: by the same text after the same id, else by the id alone, else by the text alone. */
function find({ marks, path }: ScrollPosition): [element: Element, top: number] | undefined {
  const all = landmarks();
  for (const mark of marks) {
    const block = blockOf(mark, all);
    if (block) return [block, mark.top];
  }
  for (const { id, idTop } of marks) {
    const owner = document.getElementById(id);
    if (owner) return [owner, idTop];
  }
  if (path !== location.pathname) return undefined;
  const texts = all.map(textOf);
  for (const { text, top } of marks) {
    const index = texts.indexOf(text);
    if (index >= 0 && index === texts.lastIndexOf(text)) return [all[index] as Element, top];
  }
  return undefined;
}

/** Saves the scroll position, before a reload or a move to `path`. */
export function rememberPlace(path: string): void {
  const all = landmarks();
  // At the very top, save no marks, so that text added there comes into view.
  const marks = scrollY === 0 ? [] : blocksInView().map((block) => markOf(block, all));
  const isStillWanted = restingY === undefined || restingY === scrollY;
  const option = marks.find(({ id }) => document.getElementById(id)?.matches(".options > dt"))?.id;
  const place = wanted && isStillWanted ? wanted : { marks, scrollY, option, disclosures: currentDisclosures() };
  // Clear `wanted` and store the new position separately, so that this page's running `restorePlace` does not act on
  // it.
  wanted = undefined;
  keep("place", { ...place, path });
  history.scrollRestoration = "manual";
}

/** Whether the reader came by Back, Forward, a bookmark or a typed address, and not by a reload or a forward from one. */
function isReadersMove(): boolean {
  const [{ type }] = performance.getEntriesByType("navigation") as [PerformanceNavigationTiming];
  return type === "back_forward" || (type === "navigate" && !document.referrer.startsWith(`${location.origin}/`));
}

export function restorePlace(): void {
  addEventListener("pageshow", ({ persisted }) => {
    history.scrollRestoration = "auto";
    if (persisted) want(undefined);
  });
  if (isReadersMove()) want(undefined);
  const place = wanted;
  if (!place) return;
  for (const event of ["wheel", "touchstart", "pointerdown", "keydown", "click"])
    addEventListener(event, ({ isTrusted }) => isTrusted && wanted && want(undefined), { passive: true });
  restoreDisclosures(place.disclosures);
  // Restore them again, since the browser opens what holds the address's anchor while it loads.
  addEventListener("load", () => wanted === place && restoreDisclosures(place.disclosures));
  const found = find(place);
  found?.[0].scrollIntoView({ behavior: "instant" });
  if (!found && place.option) {
    // The option may have moved to another page, so go to its anchor, which the site forwards. Try that only once.
    keep("place", { ...place, option: undefined });
    location.replace(pageUrl("", place.option));
  }
  let framesLeft = FRAMES_TO_SETTLE;
  const hold = (): void => {
    if (wanted !== place) return;
    if (found) scrollBy({ top: topOf(found[0]) - found[1], behavior: "instant" });
    else if (place.path === location.pathname) scrollTo({ top: place.scrollY, behavior: "instant" });
    if (document.readyState !== "complete" || framesLeft-- > 0) requestAnimationFrame(hold);
    else if (found ? Math.abs(topOf(found[0]) - found[1]) <= 1 : place.marks.length === 0) want(undefined);
    else {
      restingY = scrollY;
      // The page ends too soon. Only the next edit may use the position, and `rememberPlace` then stores it again.
      if (found) keep("place", undefined);
    }
  };
  hold();
}
