import type { NavItem } from "../../src/core/addresses/protocol.js";
import { filled } from "../../src/core/common/strings.js";
import { decodeUrlPart } from "../../src/core/common/url.js";
import { connectBranch } from "./branch.js";
import { make, TOP } from "./dom.js";
import { connectDrawer } from "./drawer.js";
import { reachedAmong, showCurrent } from "./reading.js";
import { numeral, WORDS } from "./words.js";

/** The chain of items from the top level down to the one with this `href`. */
function pathTo(items: NavItem[], href: string): NavItem[] | undefined {
  for (const item of items) {
    const below = item[1] === href ? [] : pathTo(item[2] ?? [], href);
    if (below) return [item, ...below];
  }
  return undefined;
}

const LONGEST_LIST = 150;
const NEIGHBOURS = 8;

/**
 * Renders a list of items. A long one, such as `services`, shows only those around the current item, and a button for
 * the rest.
 */
function shortListOf(items: NavItem[], path: NavItem[]): HTMLElement {
  if (items.length <= LONGEST_LIST) return listOf(items, path);
  const start = Math.max(0, items.findIndex((item) => path.includes(item)) - NEIGHBOURS);
  const list = listOf(items.slice(start, start + 2 * NEIGHBOURS + 1), path);
  const button = make("button", { type: "button", class: "show-all" }, filled(WORDS.showAll, numeral(items.length)));
  list.append(make("li", {}, button));
  button.addEventListener("click", (event) => {
    event.stopPropagation();
    list.replaceChildren(...listOf(items, path).children);
    list.children[Math.min(start + 2 * NEIGHBOURS, items.length - 1)]?.querySelector("a")?.focus();
  });
  return list;
}

function listOf(items: NavItem[], path: NavItem[]): HTMLElement {
  const list = make("ul");
  for (const item of items) {
    const [label, href, children, startsOpen] = item;
    const row = list.appendChild(make("li"));
    if (href)
      row.append(make("a", { href: TOP + href, ...(item === path.at(-1) && { "aria-current": "page" }) }, label));
    if (!children) continue;
    const toggle = row.appendChild(make("button", { type: "button", class: "toggle" }, href ? "" : label));
    if (href) toggle.setAttribute("aria-label", filled(WORDS.pagesUnder, label));
    connectBranch(toggle, Boolean(startsOpen) || path.includes(item), () => shortListOf(children, path));
  }
  return list;
}

/** The items that lead into this page, by their targets, in the page's order. `own` is the link of the page's item. */
function anchoredItems(items: NavItem[], own: string): Map<Element, string> {
  const pages = [own.replace(/#.*/, ""), location.pathname.slice(new URL(`./${TOP}`, location.href).pathname.length)];
  const found: [target: Element, href: string][] = [];
  const visit = ([, href, children]: NavItem): void => {
    const [page = "", anchor] = href.split("#");
    const target = anchor && pages.includes(page) && document.getElementById(decodeUrlPart(anchor));
    if (target) found.push([target, href]);
    children?.forEach(visit);
  };
  items.forEach(visit);
  return new Map(found.sort(([a], [b]) => (a.compareDocumentPosition(b) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1)));
}

export function fillSidebar(sidebar: HTMLElement, items: NavItem[]): void {
  const own = sidebar.dataset.current ?? "";
  const home = sidebar.querySelector(".sidebar-home") as HTMLAnchorElement;
  let shown: string | undefined;
  let list: HTMLElement | undefined;
  const show = (href: string): void => {
    if (href === shown) return;
    shown = href;
    const path = (href ? pathTo(items, href) : undefined) ?? [];
    const { scrollTop } = sidebar;
    const hadFocus = sidebar.contains(document.activeElement);
    list?.remove();
    list = sidebar.appendChild(listOf(items, path));
    sidebar.scrollTop = scrollTop;
    if (path.length === 0 && TOP + own === home.getAttribute("href")) home.setAttribute("aria-current", "page");
    else home.removeAttribute("aria-current");
    if (hadFocus) sidebar.querySelector<HTMLElement>("[aria-current]")?.focus({ preventScroll: true });
    requestAnimationFrame(() => showCurrent(sidebar));
  };
  show(own);
  // Several items may lead into this page, so the scroll position decides which is current.
  const hrefs = anchoredItems(items, own);
  const targets = [...hrefs.keys()];
  if (targets.length === 0) return;
  const follow = (): void => {
    const reached = reachedAmong(targets);
    show((reached && hrefs.get(reached)) ?? own);
  };
  for (const event of ["scroll", "hashchange"]) addEventListener(event, follow, { passive: true });
  requestAnimationFrame(follow);
}

export function connectMenuButton(button: HTMLElement, sidebar: HTMLElement): void {
  connectDrawer({ button, panel: sidebar, when: "(width < 62rem)", onOpen: () => showCurrent(sidebar) });
}
