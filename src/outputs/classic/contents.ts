import { capitalised } from "../../common/strings.js";
import { childrenOf, type Section } from "../../model/book.js";
import type { Manual } from "../../model/manual.js";
import { type Inline, partsOf, text } from "../../model/nodes.js";
import { asLabel } from "../../model/text.js";
import { classed, element, type Hast, type HtmlContext, plain, toHast } from "../../render/html/hast.js";

const label = (nodes: Inline[], context: HtmlContext): Hast[] => toHast(asLabel(nodes, context.resolution), context);

const caption = (words: string): Hast => element("p", {}, [element("strong", {}, [plain(words)])]);

/** A section's children to a depth. Parts and groups do not count as a level. */
function items(parent: Section, depth: number, context: HtmlContext): Hast[] {
  if (depth <= 0) return [];
  return childrenOf(parent).flatMap((section) => {
    const { kind, letter, title, isOpen, page } = section;
    const below = items(section, kind === "part" || kind === "group" ? depth : depth - 1, context);
    const list = element("dl", {}, below);
    const name =
      section.label === undefined
        ? label(letter ? [text(`${letter}. `), ...title] : title, context)
        : [plain(section.label)];
    if (kind === "group")
      return element("dt", {}, [element("details", { open: isOpen }, [element("summary", {}, name), list])]);
    const link = element("a", { href: context.hrefOf({ page, id: context.resolution.idOf(section) as string }) }, name);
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

/** The book's contents, and its lists of figures and examples. */
export function sidebar({ root, targets }: Manual, depth: number, context: HtmlContext): Hast[] {
  const contents = tableOfContents(root, depth, context);
  const lists = (["figure", "example"] as const).flatMap((type) => {
    const exhibits = [...targets.ids.values()].flatMap((target) => {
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
