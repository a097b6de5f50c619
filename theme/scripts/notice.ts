// Tells readers why they do not see what their address names.

import { LOST_EVENT, type LostAnchor, MISSING_PARAMETER } from "../../src/core/addresses/protocol.js";
import { inGaps } from "../../src/core/common/strings.js";
import { currentAnchor, make, setParameter } from "./dom.js";
import { QUERY_PARAMETER } from "./search-events.js";
import { WORDS } from "./words.js";

const LONGEST_SHOWN = 200;
const OPTION_PREFIX = /^(?:[\w-]*?-)?opt-/;

/**
 * Whether a text looks like an id. Notices show nothing else from the URL, so that a crafted link cannot put a sentence
 * on the page.
 */
const isId = (text: string): boolean => !/\s/.test(text);

const optionNameOf = (id: string): string => id.replace(OPTION_PREFIX, "").replace(/(?<=\.)_(\w+)_(?=\.|$)/g, "<$1>");

function wordsOf(id: string): string {
  if (OPTION_PREFIX.test(id)) return optionNameOf(id);
  if (id.startsWith("function-library-")) return id.replace("function-library-", "");
  return id.replace(/^(s*sec|sect|ch|chap|part|ex|fig|var|fun|module)-/, "").replace(/[-_]+/g, " ");
}

function noticeOf(id: string, ...sentence: (Node | string)[]): HTMLElement {
  const notice = make("p", { class: "notice", role: "status", "data-missing": id }, ...sentence);
  if (!document.querySelector(".search-button")) return notice;
  const words = wordsOf(id);
  const href = `?${QUERY_PARAMETER}=${encodeURIComponent(words)}`;
  notice.append(" ", make("a", { href }, WORDS.searchForIt));
  return notice;
}

function putUnderTitle(notice: HTMLElement, main: HTMLElement): void {
  const title = main.querySelector("h1 + .subtitle") ?? main.querySelector("h1");
  if (title) title.after(notice);
  else main.prepend(notice);
}

/**
 * Tells a reader who was forwarded to an option's parent that there is no such option, which may never have existed.
 */
export function explainMissingOption(main: HTMLElement): void {
  const id = new URLSearchParams(location.search).get(MISSING_PARAMETER)?.slice(0, LONGEST_SHOWN);
  if (!id || !isId(id)) return;
  const name = make("code", {}, optionNameOf(id));
  const notice = noticeOf(id, ...inGaps(WORDS.noOption, name));
  const term = document.getElementById(currentAnchor())?.closest("dt");
  if (term) term.prepend(notice);
  else putUnderTitle(notice, main);
  setParameter(MISSING_PARAMETER, undefined);
}

export function explainLostAnchors(main: HTMLElement): void {
  let notice: HTMLElement | undefined;
  /**
   * Scroll to the notice only after a hash change. On a fresh load the page is at its top, or where the browser
   * restored it.
   */
  let hasMoved = false;
  addEventListener("hashchange", () => {
    notice?.remove();
    hasMoved = true;
  });
  addEventListener(LOST_EVENT, (event) => {
    const { anchor, hasFailed } = (event as CustomEvent<LostAnchor>).detail;
    const id = anchor.slice(0, LONGEST_SHOWN);
    const name = isId(id) ? make("code", {}, `#${id}`) : WORDS.thatAnchor;
    notice?.remove();
    notice = noticeOf(id, ...inGaps(hasFailed ? WORDS.lookUpFailed : WORDS.noAnchor, name));
    putUnderTitle(notice, main);
    if (hasMoved) notice.scrollIntoView({ block: "center" });
  });
}
