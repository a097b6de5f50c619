import type { NavItem } from "../../src/browser/protocol.js";
import { make } from "./dom.js";

/** The items from the top down to the one that has a link. */
function pathTo(items: NavItem[], href: string): NavItem[] | undefined {
  for (const item of items) {
    const below = item[1] === href ? [] : pathTo(item[2] ?? [], href);
    if (below) return [item, ...below];
  }
  return undefined;
}

const LONGEST_LIST = 150;
const NEIGHBOURS = 8;

/** `services` has more than a thousand items. Such a list shows those around the current one, until all are asked for. */
function shortListOf(items: NavItem[], path: NavItem[]): HTMLElement {
  if (items.length <= LONGEST_LIST) return listOf(items, path);
  const start = Math.max(0, items.findIndex((item) => path.includes(item)) - NEIGHBOURS);
  const list = listOf(items.slice(start, start + 2 * NEIGHBOURS + 1), path);
  const button = make("button", { type: "button", class: "show-all" }, `Show all ${items.length.toLocaleString("en")}`);
  list.append(make("li", {}, button));
  button.addEventListener("click", (event) => {
    event.stopPropagation();
    list.replaceChildren(...listOf(items, path).children);
    list.children[Math.min(start + 2 * NEIGHBOURS, items.length - 1)]?.querySelector("a")?.focus();
  });
  return list;
}

/** A branch is built when it is first opened. */
function listOf(items: NavItem[], path: NavItem[]): HTMLElement {
  const list = make("ul");
  for (const item of items) {
    const [label, href, children, startsOpen] = item;
    const row = list.appendChild(make("li"));
    if (href) row.append(make("a", item === path.at(-1) ? { href, "aria-current": "page" } : { href }, label));
    if (!children) continue;
    const toggle = row.appendChild(make("button", { type: "button", class: "toggle" }, href ? "" : label));
    if (href) toggle.setAttribute("aria-label", `Pages under ${label}`);
    let branch: HTMLElement | undefined;
    const setOpen = (isOpen: boolean): void => {
      toggle.setAttribute("aria-expanded", String(isOpen));
      if (isOpen) branch ??= row.appendChild(shortListOf(children, path));
      if (branch) branch.hidden = !isOpen;
    };
    setOpen(Boolean(startsOpen) || path.includes(item));
    toggle.addEventListener("click", () => setOpen(toggle.getAttribute("aria-expanded") !== "true"));
  }
  return list;
}

function showCurrent(sidebar: HTMLElement): void {
  const current = sidebar.querySelector<HTMLElement>("[aria-current]");
  if (!current) return;
  const isInView =
    current.offsetTop > sidebar.scrollTop && current.offsetTop < sidebar.scrollTop + sidebar.clientHeight - 80;
  if (!isInView) sidebar.scrollTop = current.offsetTop - sidebar.clientHeight / 3;
}

export function fillSidebar(sidebar: HTMLElement, items: NavItem[]): void {
  const own = sidebar.dataset.current ?? "";
  const home = sidebar.querySelector("a") as HTMLAnchorElement;
  let shown: NavItem[] | undefined;
  let list: HTMLElement | undefined;
  const update = (): void => {
    // Several items may share this page, and then the anchor tells them apart.
    const anchored = location.hash ? pathTo(items, location.pathname.replace(/.*\//, "") + location.hash) : undefined;
    const path = anchored ?? shown ?? (own ? pathTo(items, own) : undefined) ?? [];
    if (shown && path.at(-1) === shown.at(-1)) return;
    shown = path;
    const { scrollTop } = sidebar;
    const hadFocus = sidebar.contains(document.activeElement);
    list?.remove();
    list = sidebar.appendChild(listOf(items, path));
    sidebar.scrollTop = scrollTop;
    if (path.length === 0 && own === home.getAttribute("href")) home.setAttribute("aria-current", "page");
    else home.removeAttribute("aria-current");
    if (hadFocus) sidebar.querySelector<HTMLElement>("[aria-current]")?.focus({ preventScroll: true });
    requestAnimationFrame(() => showCurrent(sidebar));
  };
  update();
  addEventListener("hashchange", update);
}

/** On a narrow screen, the sidebar is a drawer. */
export function connectMenuButton(button: HTMLElement, sidebar: HTMLElement): void {
  const isOpen = (): boolean => document.body.classList.contains("menu-open");
  const setOpen = (open: boolean): void => {
    document.body.classList.toggle("menu-open", open);
    button.setAttribute("aria-expanded", String(open));
    if (open) showCurrent(sidebar);
  };
  addEventListener("click", ({ target }) => {
    const element = target as Element;
    if (button.contains(element)) setOpen(!isOpen());
    else if (!sidebar.contains(element) || element.closest("a")) setOpen(false);
  });
  addEventListener("keydown", ({ key }) => {
    if (key !== "Escape" || !isOpen()) return;
    setOpen(false);
    button.focus();
  });
}
