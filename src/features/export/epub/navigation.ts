import { pushAt } from "../../../core/common/collections.js";
import { classed, element, type Hast, plain } from "../../../core/html/hast.js";
import { childrenOf, headingOf, isFunction, type Section } from "../../../core/model/book.js";
import type { Manual } from "../../../core/model/manual.js";
import { titleLineOf } from "../../../core/model/text.js";
import { hrefOfNav, type Layout, type NavNode, type Page } from "../../../core/site/pages/layout.js";
import { safeId } from "./urls.js";

function item(label: string, href: string | undefined, inner: Hast[]): Hast {
  const name = href ? element("a", { href }, [plain(label)]) : element("span", {}, [plain(label)]);
  return element("li", {}, inner.length > 0 ? [name, element("ol", {}, inner)] : [name]);
}

/** A list of links to a page's subpages. A group has no page of its own, so its members are nested under it. */
export function contentsList(navs: NavNode[]): Hast {
  const itemOf = (nav: NavNode): Hast => item(nav.label, hrefOfNav(nav), nav.page ? [] : nav.children.map(itemOf));
  return element("ol", classed("toc"), navs.map(itemOf));
}

/** The whole outline down to each function, with the pages of options under their sections. */
export function navigation({ root, targets, resolution }: Manual, layout: Layout, title: string): Hast {
  const positions = new Map<Page | undefined, number>(layout.pages.map((page, index) => [page, index]));
  const optionPages = new Map<Section, NavEntry[]>();
  for (const [position, { name, pieces }] of layout.pages.entries()) {
    const [first] = pieces;
    if (first?.type === "title" && first.isCode)
      pushAt(optionPages, first.section, { position, item: item(first.text, name, []) });
  }
  const entriesUnder = (section: Section): NavEntry[] =>
    [...(isFunction(section) ? [] : childrenOf(section).flatMap(entryOf)), ...(optionPages.get(section) ?? [])].sort(
      (a, b) => a.position - b.position,
    );
  const entryOf = (section: Section): NavEntry[] => {
    const inner = entriesUnder(section);
    const items = inner.map(({ item }) => item);
    const label = section.label || titleLineOf(headingOf(section), resolution) || resolution.words.untitled;
    if (section.kind === "group") return inner[0] ? [{ ...inner[0], item: item(label, undefined, items) }] : [];
    const page = layout.homes.get(section);
    const href = `${page?.name}#${safeId(targets.of(section).id)}`;
    return [{ position: positions.get(page) ?? 0, item: item(label, href, items) }];
  };
  const items = [item(title, layout.pages[0]?.name, []), ...entriesUnder(root).map(({ item }) => item)];
  return element("nav", { "epub:type": "toc", role: "doc-toc" }, [
    element("h1", {}, [plain(resolution.words.contents)]),
    element("ol", classed("toc"), items),
  ]);
}

interface NavEntry {
  /** The index of the entry's page. EPUB requires the navigation to be in reading order. */
  position: number;
  item: Hast;
}
