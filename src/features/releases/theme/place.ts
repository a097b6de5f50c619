// What the reader has in view, as ids that another release may know.

import { currentAnchor } from "../../../../theme/scripts/dom.js";
import { isAtAnchor, reachedAmong } from "../../../../theme/scripts/reading.js";

export interface Place {
  id: string;
  /** A group is the page of the options under one prefix. */
  kind: "option" | "group" | "text";
  /** The ids of the sections around it and of its page, innermost first. */
  around: string[];
}

const OPTIONS = ".options > dt[id], .changes > li[id]";
const HEADINGS = ".function > .title[id]:first-child, :is(h1, h2, h3, h4, h5, h6)[id]:not(.function *, .options *)";

function elementInView(main: Element): Element | undefined {
  const named = document.getElementById(currentAnchor());
  if (named?.matches("main *") && isAtAnchor(named)) {
    // An id inside an option or a function is `OWNER--part`, and only the owner's id is in the lookup tables.
    return document.getElementById(named.id.split("--").slice(0, -1).join("--")) ?? named;
  }
  if (scrollY === 0) return undefined;
  return reachedAmong([...main.querySelectorAll(`:is(${OPTIONS}, ${HEADINGS}):not([hidden], [hidden] *)`)]);
}

/** `pageId` is the id that the page stands for. The front page has none, and its top is no place: every release has one. */
export function placeInView(pageId: string): Place | undefined {
  const main = document.querySelector("main") as Element;
  const title = main.querySelector("h1");
  const element = elementInView(main);
  const ids = [element?.id];
  for (let section = element?.closest("section"); section; section = section.parentElement?.closest("section"))
    ids.push(section.querySelector("[id]")?.id);
  const [id, ...around] = new Set([...ids.filter((id) => id !== title?.id), pageId].filter((id): id is string => !!id));
  if (id === undefined) return undefined;
  if (element?.matches(OPTIONS)) return { id, kind: "option", around };
  return { id, kind: id === pageId && title?.matches(".option-group") ? "group" : "text", around };
}
