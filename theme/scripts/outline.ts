import { pageUrl } from "../../src/common/url.js";
import { make } from "./dom.js";

const MOST_ITEMS = 250;

interface Item {
  target: HTMLElement;
  label: string;
  isInner: boolean;
}

function itemsIn(main: HTMLElement): Item[] {
  const find = (selector: string): HTMLElement[] =>
    [...main.querySelectorAll<HTMLElement>(selector)].filter((element) => element !== main.querySelector("h1"));
  const headings = "h1.title[id], h2.title[id]";
  const choices = [`${headings}, h3.title[id], .options > dt`, `${headings}, h3.title[id]`, headings];
  const targets = choices.map(find).find((found) => found.length <= MOST_ITEMS) ?? [];
  // Under `services.nginx`, that much of each option's name goes without saying.
  const prefix = `${main.querySelector(".option-group")?.textContent?.replace(/:.*/, "")}.`;
  return targets.map((target) => {
    const text = target.textContent ?? "";
    return {
      target,
      label: text.startsWith(prefix) ? text.slice(prefix.length) : text,
      isInner: target.localName === "h3",
    };
  });
}

/** "On this page", with a mark at what is being read. */
export function addOutline(main: HTMLElement): void {
  const items = itemsIn(main);
  if (items.length < 2) return;
  const links = items.map(({ target, label }) =>
    make("a", { href: pageUrl("", target.id) }, ...label.split(/(?<=\.)/).flatMap((part) => [part, make("wbr")])),
  );
  const rows = links.map((link, index) => make("li", items[index]?.isInner ? { class: "inner" } : {}, link));
  const outline = make(
    "nav",
    { class: "outline", "aria-label": "On this page" },
    make("p", {}, "On this page"),
    make("ul", {}, ...rows),
  );
  document.body.append(outline);

  let current: HTMLElement | undefined;
  const mark = (): void => {
    if (outline.clientHeight === 0) return;
    let [low, high] = [0, items.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((items[middle] as Item).target.getBoundingClientRect().top < 130) low = middle;
      else high = middle - 1;
    }
    if (links[low] === current) return;
    current?.removeAttribute("aria-current");
    current = links[low] as HTMLElement;
    current.setAttribute("aria-current", "location");
    const top = current.offsetTop - outline.scrollTop;
    if (top < 40 || top > outline.clientHeight - 80) outline.scrollTop = current.offsetTop - outline.clientHeight / 2;
  };
  addEventListener("scroll", mark, { passive: true });
  requestAnimationFrame(mark);
}
