import { breakable, linkTo, make } from "./dom.js";
import { connectDrawer } from "./drawer.js";
import { entryOf, firstTargetOf, type NameNode, treeOf } from "./names.js";
import { reachedAmong, showCurrent } from "./reading.js";
import { WORDS } from "./words.js";

const MOST_ITEMS = 250;

const NAMES = ".function > .title:first-child, .options > dt";
/** Selects the headings outside functions, since every function has the same "Inputs" and "Examples". */
const headings = (tags: string): string => `:is(${tags}).title[id]:not(.function *)`;
/** Selectors for the outline, most detailed first. The first that matches few enough elements is used. */
const CHOICES = [`${headings("h1, h2, h3")}, ${NAMES}`, headings("h1, h2, h3"), headings("h1, h2"), headings("h1")];

function targetsIn(main: HTMLElement): HTMLElement[] {
  const title = main.querySelector("h1");
  // On the page of a single function, list that function's own headings.
  const isOneFunction = title?.matches(".function > *");
  for (const selector of isOneFunction ? [`h2.title[id]:not(.type-heading), ${NAMES}`] : CHOICES) {
    const found = main.querySelectorAll<HTMLElement>(selector);
    if (found.length <= MOST_ITEMS) return [...found].filter((element) => element !== title);
  }
  return [];
}

/** Cuts the targets into single headings, and runs of the names that stand in one section. */
function runsOf(targets: HTMLElement[]): HTMLElement[][] {
  const runs: HTMLElement[][] = [];
  for (const target of targets) {
    const run = runs.at(-1);
    if (target.matches(NAMES) && run?.[0]?.matches(NAMES)) run.push(target);
    else runs.push([target]);
  }
  return runs;
}

/** Indents a row's link by its depth. The row stays flush, so that the mark of the current link lies on one line. */
function rowOf(link: HTMLElement, depth: number): HTMLElement {
  link.style.setProperty("--depth", String(depth));
  return make("li", {}, link);
}

function listOf(targets: HTMLElement[], links: Map<Element, HTMLElement>): HTMLElement {
  const nameRow = (node: NameNode, depth: number): HTMLElement => {
    const link = linkTo(firstTargetOf(node), ...breakable(node.label));
    if (node.target) links.set(node.target, link);
    const row = rowOf(link, depth);
    row.className = "name";
    if (node.children.length > 0)
      row.append(make("ul", {}, ...node.children.map((child) => nameRow(child, depth + 1))));
    return row;
  };
  const list = make("ul");
  let lastHeading: HTMLElement | undefined;
  let headingDepth = 0;
  for (const run of runsOf(targets)) {
    const first = run[0] as HTMLElement;
    if (first.matches(NAMES)) {
      const rows = treeOf(run.map(entryOf)).nodes.map((node) => nameRow(node, headingDepth + 1));
      (lastHeading?.appendChild(make("ul")) ?? list).append(...rows);
      continue;
    }
    const link = linkTo(first, ...breakable(first.textContent ?? ""));
    links.set(first, link);
    headingDepth = first.localName === "h3" ? 2 : 1;
    lastHeading = list.appendChild(rowOf(link, headingDepth));
  }
  return list;
}

/**
 * Adds the "On this page" outline, which marks the section being read. Its button opens it, or moves the focus to it.
 */
export function addOutline(main: HTMLElement): void {
  const targets = targetsIn(main);
  if (targets.length < 2) return;
  const links = new Map<Element, HTMLElement>();
  const outline = make(
    "nav",
    { class: "outline", "aria-label": WORDS.onThisPage },
    make("p", {}, WORDS.onThisPage),
    listOf(targets, links),
  );
  const button = make(
    "button",
    { type: "button", class: "outline-button", title: WORDS.onThisPage },
    make("span", {}, WORDS.onThisPage),
  );
  (document.querySelector(".topbar .release") ?? document.querySelector(".brand"))?.after(button);
  document.body.append(outline);

  let current: HTMLElement | undefined;
  const mark = (): void => {
    if (outline.clientHeight === 0) return;
    const link = links.get(reachedAmong(targets) ?? (targets[0] as Element));
    if (link === current) return;
    current?.removeAttribute("aria-current");
    current = link;
    current?.setAttribute("aria-current", "location");
    showCurrent(outline);
  };
  const onOpen = (): void => {
    mark();
    showCurrent(outline);
  };
  connectDrawer({ button, panel: outline, when: "(width < 80rem)", onOpen });
  for (const event of ["scroll", "resize", "hashchange"]) addEventListener(event, mark, { passive: true });
  requestAnimationFrame(mark);
}
