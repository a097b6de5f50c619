// Keeps left-to-right text readable in a right-to-left manual. The browser's own `dir="auto"` goes by the first letter,
// so it would turn around every paragraph that starts with "NixOS".

import { pushAt } from "../../src/core/common/collections.js";
import { make } from "./dom.js";

/** Whatever is laid out as a text of its own. */
const BLOCKS = `p, li, dt, dd, th, td, h1, h2, h3, h4, h5, h6, div, figcaption, summary, button, small, .brand span,
  :is(.sidebar, .outline, .breadcrumbs, .pager, .toc) a`;
const SKIPPED = "pre, code, kbd, math, script, style, textarea, .option-groups, .index-tree";

const RTL_LETTER = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
/** docbuild's English words quote a title or a query so, which says nothing about the language around it. */
const QUOTED = /(?<=“)[^“”]+(?=”)/g;
/** A path, a URL, a flag or a name such as `C++`. Signs at its ends would move to its other side. */
const SIGNED_WORD =
  /(?<![\w/])(?:[~.]*\/|(?<!\p{L})(?:--?|[.$@]))\.?[a-z][!-~]*(?<=[\w/+])|\b[a-z][\w.:/~%@=?&-]*[/+#]+(?![!-~]*\w)/giu;

function isLeftToRight(text: string): boolean {
  const unquoted = text.replace(QUOTED, "");
  return !RTL_LETTER.test(unquoted) && /\p{L}/u.test(unquoted);
}

/** Wraps each match in a span. Unlike Unicode's direction marks, a span adds nothing to what a reader copies. */
function wrap(node: Text, pattern: RegExp, spanFor: (found: string) => Node | string): void {
  for (const { 0: found, index } of [...node.data.matchAll(pattern)].reverse()) {
    const part = node.splitText(index);
    part.splitText(found.length);
    part.replaceWith(spanFor(found));
  }
}

const wrapSignedWords = (node: Text): void =>
  wrap(node, SIGNED_WORD, (word) => make("span", { class: "ltr-run" }, word));

function quotation(words: string): Node | string {
  if (!RTL_LETTER.test(words)) return words;
  const span = make("span", { class: "rtl-run" }, words);
  wrapSignedWords(span.firstChild as Text);
  return span;
}

function textsByBlock(root: Element): Map<Element, Text[]> {
  const texts = new Map<Element, Text[]>();
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode as Text;
    const block = node.data.trim() && node.parentElement?.closest(`${BLOCKS}, ${SKIPPED}`);
    if (!block || block.closest(SKIPPED)) continue;
    pushAt(texts, block, node);
  }
  return texts;
}

function markDirections(root: Element): void {
  for (const [block, texts] of textsByBlock(root)) {
    const words = texts.map(({ data }) => data).join("");
    // A title's icons must not change sides with it, and plain words read the same in either direction.
    const isPlainTitle = block.matches(".title") && /^[a-z](?:.*\w)?$/i.test(words) && words === block.textContent;
    const isLtr = block.classList.toggle("ltr-block", !isPlainTitle && isLeftToRight(words));
    for (const node of texts) {
      if (node.parentElement?.matches(".ltr-run, .rtl-run")) continue;
      const link = node.parentElement?.closest("a");
      const isLtrLink = !isLtr && link && link !== block && isLeftToRight(link.textContent ?? "");
      if (isLtrLink) link.classList.add("ltr-run");
      if (isLtr || isLtrLink) wrap(node, QUOTED, quotation);
      else wrapSignedWords(node);
    }
  }
}

/** Marks the page now, and whatever a script adds to it later. */
export function keepDirections(): void {
  if (document.documentElement.dir !== "rtl") return;
  markDirections(document.body);
  const observer = new MutationObserver((changes) => {
    const added = changes.flatMap(({ addedNodes }) => [...addedNodes]);
    const roots = added.map((node) =>
      node instanceof Element && node.matches(BLOCKS) ? node : (node.parentElement?.closest(BLOCKS) ?? node),
    );
    for (const root of new Set(roots)) if (root instanceof Element) markDirections(root);
    // The spans just added need no second look.
    observer.takeRecords();
  });
  observer.observe(document.body, { childList: true, subtree: true });
}
