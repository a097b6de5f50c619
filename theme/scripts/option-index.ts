// The tree of names above a list of options. It is built in the browser, since the page already has all its data.

import { filled } from "../../src/core/common/strings.js";
import { connectBranch } from "./branch.js";
import { breakable, linkTo, make } from "./dom.js";
import { filterField, type NameQuery, ranked } from "./filter.js";
import { type Entry, entryOf, firstTargetOf, type NameNode, treeOf } from "./names.js";
import { WORDS } from "./words.js";

/** A list with fewer options than this gets no index. */
const FEWEST_OPTIONS = 5;
/** A tree with more options than this starts with its branches closed. */
const MOST_UNFOLDED = 40;
/** The tree of a list longer than this is only built when the reader scrolls near it. */
const MOST_AT_ONCE = 500;
const MOST_MATCHES = 200;

/** The type is the first of an option's fields, and the only one that is bare text. */
function typeOf(term: HTMLElement | undefined): string {
  const first = term?.nextElementSibling?.querySelector(":scope > .fields > dd")?.firstChild;
  return first instanceof Text ? first.data : "";
}

const sizeOf = ({ children }: NameNode): number =>
  children.reduce((sum, child) => sum + (child.target ? 1 : 0) + sizeOf(child), 0);

function lineOf(node: NameNode): HTMLElement {
  const name = make("span", { class: "index-name" }, ...breakable(node.label));
  if (node.placeholder) name.append(make("span", {}, `.${node.placeholder}`));
  const type = typeOf(node.target);
  return linkTo(firstTargetOf(node), name, make("span", { class: "index-type", title: type }, type));
}

function rowOf(node: NameNode, startsOpen: boolean): HTMLElement {
  if (node.children.length === 0) return make("li", {}, lineOf(node));
  const size = String(sizeOf(node));
  const label = filled(WORDS.countUnder, size, node.label);
  const toggle = make("button", { type: "button", class: "toggle", "aria-label": label }, size);
  const row = make("li", {}, lineOf(node), toggle);
  connectBranch(toggle, startsOpen, () => listOf(node.children, startsOpen));
  return row;
}

function listOf(nodes: NameNode[], startsOpen: boolean): HTMLElement {
  return make("ul", {}, ...nodes.map((node) => rowOf(node, startsOpen || nodes.length === 1)));
}

/**
 * Filters names without their common prefix, which would match them all. Whole names are the fallback, as for a pasted
 * one. An exact name comes first.
 */
function passing(entries: Entry[], prefix: string, query: NameQuery): Entry[] {
  const byOwnParts = entries.filter(({ name }) => query.matches(name.slice(prefix.length)));
  const matches = byOwnParts.length > 0 ? byOwnParts : entries.filter(({ name }) => query.matches(name));
  return ranked(matches, ({ name }) => query.distanceTo(name));
}

function matchesOf(entries: Entry[], prefix: string): HTMLElement {
  if (entries.length === 0) return make("p", {}, WORDS.noName);
  const shown = entries.slice(0, MOST_MATCHES);
  const list = listOf(
    shown.map(({ name, target }) => ({ label: name.slice(prefix.length), target, children: [] })),
    false,
  );
  if (shown.length < entries.length) list.append(make("li", {}, make("p", {}, WORDS.typeMore)));
  return list;
}

function fill(index: HTMLElement, entries: Entry[]): void {
  const { prefix, nodes } = treeOf(entries);
  const tree = listOf(nodes, entries.length <= MOST_UNFOLDED);
  const results = make("div", { class: "index-tree" }, tree);
  const field = filterField({
    label: prefix ? filled(WORDS.filterUnder, `${prefix}*`) : WORDS.filterOptions,
    total: entries.length,
    apply(query) {
      const matches = query ? passing(entries, prefix, query) : entries;
      results.replaceChildren(query ? matchesOf(matches, prefix) : tree);
      results.scrollTop = 0;
      return { count: matches.length, best: results.querySelector("a") };
    },
  });
  index.append(field, results);
}

/** The option terms of a list and of the lists right after it, since a long list is written as several. */
function termsFrom(first: Element): HTMLElement[] {
  const terms: HTMLElement[] = [];
  for (let list: Element | null = first; list?.matches(".options"); list = list.nextElementSibling)
    terms.push(...list.querySelectorAll<HTMLElement>(":scope > dt"));
  return terms;
}

function whenNear(element: Element, act: () => void): void {
  const observer = new IntersectionObserver(
    (entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      observer.disconnect();
      act();
    },
    { rootMargin: "100%" },
  );
  observer.observe(element);
}

export function addOptionIndexes(main: HTMLElement): void {
  // A grid of groups is already the index of the options that follow it.
  for (const list of main.querySelectorAll(".options:not(.options + *, .option-groups + *)")) {
    const terms = termsFrom(list);
    if (terms.length < FEWEST_OPTIONS) continue;
    const index = make("div", { class: "option-index", role: "group", "aria-label": WORDS.optionIndex });
    list.before(index);
    const build = (): void => fill(index, terms.map(entryOf));
    if (terms.length <= MOST_AT_ONCE) build();
    else whenNear(index, build);
  }
}
