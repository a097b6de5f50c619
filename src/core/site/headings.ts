import { pageUrl, seenFrom } from "../common/url.js";
import { classed, element, type Hast, type HtmlContext, placed, plain, toHast } from "../html/hast.js";
import { marksToHast } from "../html/marks.js";
import { headingOf, type Section } from "../model/book.js";
import { TYPE_HEADING_CLASS, typeHeadingIn } from "./functions.js";
import { hrefOfNav, type NavNode, type Page } from "./pages/layout.js";
import type { PageView } from "./pages/theme.js";

/** The front page lists two levels of the book, unless that takes more entries than this. */
const MOST_IN_CONTENTS = 600;
/** A longer name takes a row of the grid for itself. */
const LONGEST_IN_CELL = 36;

export function themedHeading(section: Section, context: HtmlContext, editUrl?: string): Hast[] {
  const id = context.resolution.idOf(section) as string;
  const title = toHast(headingOf(section), context);
  const className = typeHeadingIn(section.parent) === section ? ["title", TYPE_HEADING_CLASS] : ["title"];
  const heading = element(`h${context.level}`, { className, id }, [
    ...(title.length > 0 ? title : [plain(id)]),
    element("a", { className: ["permalink"], href: pageUrl("", id), ariaLabel: context.resolution.words.permalink }),
    ...(editUrl
      ? [element("a", { className: ["edit"], href: editUrl, ariaLabel: context.resolution.words.editSection })]
      : []),
  ]);
  const subtitle = section.subtitle && element("p", classed("subtitle"), toHast(section.subtitle, context));
  return [placed(heading, section, context), ...(subtitle ? [subtitle] : []), ...marksToHast(section, context)];
}

export function themedContents(navs: NavNode[], { page, layout }: PageView): Hast[] {
  if (navs.some(({ count }) => count !== undefined)) {
    const cells = navs.map((nav) => groupCell(nav, page));
    return [element("ul", classed("option-groups"), cells), plain("\n")];
  }
  const size = navs.reduce((sum, { children }) => sum + children.length, navs.length);
  const isDeep =
    page.nav === layout.nav && size <= MOST_IN_CONTENTS && navs.some(({ children }) => children.length > 0);
  return [
    element("div", isDeep ? classed("toc", "deep") : classed("toc"), [list(navs, page, isDeep ? 2 : 1)]),
    plain("\n"),
  ];
}

function groupCell(nav: NavNode, from: Page): Hast {
  const { label, count = 0 } = nav;
  const size = count > 1 ? [plain(" "), element("span", {}, [plain(String(count))])] : [];
  return element("li", label.length > LONGEST_IN_CELL ? classed("wide") : {}, [link(nav, from), ...size]);
}

function link(nav: NavNode, from: Page): Hast {
  if (!nav.page) return element("span", {}, [plain(nav.label)]);
  return element(
    "a",
    { href: nav.page === from && nav.id ? pageUrl("", nav.id) : seenFrom(from.name, hrefOfNav(nav)) },
    [plain(nav.label)],
  );
}

/** A group has no page to list its members on, so they are always shown. */
function list(navs: NavNode[], from: Page, depth: number): Hast {
  const items = navs.map((nav) => {
    const children = nav.children.filter(({ count }) => count === undefined);
    const showsChildren = children.length > 0 && (depth > 1 || !nav.page);
    return element("li", {}, [link(nav, from), ...(showsChildren ? [list(children, from, depth - 1)] : [])]);
  });
  return element("ul", {}, items);
}
