import { capitalised } from "../../core/common/strings.js";
import { classed, element, type Hast, type HtmlContext, plain, toHast } from "../../core/html/hast.js";
import { childrenOf, type Section } from "../../core/model/book.js";
import type { Manual } from "../../core/model/manual.js";
import { type Inline, partsOf, text } from "../../core/model/nodes.js";
import { asLabel } from "../../core/model/text.js";

const label = (nodes: Inline[], context: HtmlContext): Hast[] => toHast(asLabel(nodes, context.resolution), context);

const caption = (words: string): Hast => element("p", {}, [element("strong", {}, [plain(words)])]);

function nameOf({ label: given, letter, title }: Section, context: HtmlContext): Hast[] {
  return given === undefined ? label(letter ? [text(`${letter}. `), ...title] : title, context) : [plain(given)];
}

/** A section's link. A group has no heading to link to, so it leads to its first child. */
function hrefOf(section: Section, context: HtmlContext): string | undefined {
  const [first] = section.kind === "group" ? childrenOf(section) : [];
  const id = context.resolution.idOf(section);
  return first ? hrefOf(first, context) : id && context.hrefOf({ page: section.page, id });
}

/** Parts and groups do not count as a level. */
const depthBelow = ({ kind }: Section, depth: number): number =>
  kind === "part" || kind === "group" ? depth : depth - 1;

/** The `<dt>` and `<dd>` entries for a section's children, down to `depth`. */
function items(parent: Section, depth: number, context: HtmlContext): Hast[] {
  if (depth <= 0) return [];
  return childrenOf(parent).flatMap((section) => {
    const { kind, isOpen } = section;
    const below = items(section, depthBelow(section, depth), context);
    const list = element("dl", {}, below);
    const name = nameOf(section, context);
    if (kind === "group")
      return element("dt", {}, [element("details", { open: isOpen }, [element("summary", {}, name), list])]);
    const link = element("a", { href: hrefOf(section, context) }, name);
    const term = element("dt", {}, [element("span", classed(kind), [link])]);
    return below.length > 0 ? [term, element("dd", {}, [list])] : term;
  });
}

export function tableOfContents(section: Section, depth: number, context: HtmlContext): Hast[] {
  const listed = items(section, depth, context);
  if (listed.length === 0) return [];
  const heading = section.kind === "section" ? [] : [caption("Table of Contents")];
  return [element("div", classed("toc"), [...heading, element("dl", classed("toc"), listed)])];
}

/** The newer sidebar's list, in which each entry with children folds. */
export function foldingTree(parent: Section, depth: number, context: HtmlContext): Hast[] {
  const entries = (depth > 0 ? childrenOf(parent) : []).map((section) => {
    const link = element("a", { href: hrefOf(section, context) }, nameOf(section, context));
    const below = foldingTree(section, depthBelow(section, depth), context);
    const entry =
      below.length > 0
        ? element("details", { open: section.isOpen }, [element("summary", {}, [link]), ...below])
        : link;
    return element("li", classed(section.kind), [entry]);
  });
  return entries.length > 0 ? [element("ol", classed("toc"), entries)] : [];
}

/** The older sidebar: the book's contents, and its lists of figures and examples. */
export function sidebar({ root, targets }: Manual, depth: number, context: HtmlContext): Hast[] {
  const contents = tableOfContents(root, depth, context);
  const lists = (["figure", "example"] as const).flatMap((type) => {
    const exhibits = [...targets.ids.besideOptions.values()].flatMap((target) => {
      const { node } = target;
      const number = node?.type === type && context.resolution.numbers.get(node);
      return number ? [{ number, title: partsOf(node).caption ?? [], href: context.hrefOf(target) }] : [];
    });
    const rows = exhibits
      .sort((a, b) => a.number - b.number)
      .map(({ number, title, href }) =>
        element("dt", {}, [plain(`${number}. `), element("a", { href }, label(title, context))]),
      );
    const parts = [caption(`List of ${capitalised(type)}s`), element("dl", {}, rows)];
    return rows.length > 0 ? [element("div", classed(`list-of-${type}s`), parts)] : [];
  });
  return contents.length > 0 ? [element("nav", classed("toc-sidebar"), [...contents, ...lists])] : [];
}
