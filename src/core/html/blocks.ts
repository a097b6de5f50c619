import type { Properties } from "hast";
import {
  type Admonition,
  type Exhibit,
  headingDepth,
  type Inline,
  type ListItem,
  type Node,
  partsOf,
  phrase,
  type Table,
  type TableCell,
  type TableRow,
  text,
} from "../model/nodes.js";
import { lineOf } from "../model/text.js";
import { codeToHast } from "./code.js";
import { classed, element, type Handlers, type Hast, type HtmlContext, plain, toHast } from "./hast.js";
import { formulaToHast } from "./maths.js";
import { proseClasses } from "./prose-cells.js";

/** Puts something at the start of the first paragraph, or else before the blocks. */
function startedWith(mark: Hast[], content: Hast[]): Hast[] {
  const [first] = content;
  if (first?.type !== "element" || first.tagName !== "p") return [...mark, ...content];
  return [{ ...first, children: [...mark, ...first.children] }, ...content.slice(1)];
}

function listItem({ checked, spread, children }: ListItem, context: HtmlContext): Hast {
  const content = context.style.item(children, !spread, context);
  if (typeof checked !== "boolean") return element("li", {}, content);
  const { done, notDone } = context.resolution.words;
  const box = element("input", { type: "checkbox", disabled: true, checked, ariaLabel: checked ? done : notDone });
  return element("li", classed("task"), startedWith([box, plain(" ")], content));
}

/** An example's or a figure's title, and its content. */
export function exhibitParts(node: Exhibit, context: HtmlContext): { title: Hast[]; content: Hast } {
  const { caption, blocks } = partsOf(node);
  const name = context.resolution.nameOf(node);
  return {
    title: caption ? [plain(`${name}. `), ...toHast(caption, context)] : [plain(name)],
    content: element("div", classed(`${node.type}-contents`), toHast(blocks, context)),
  };
}

function exhibit(node: Exhibit, context: HtmlContext): Hast {
  const { title, content } = exhibitParts(node, context);
  const properties = { id: context.resolution.idOf(node), className: [node.type] };
  return element("figure", properties, [element("figcaption", classed("title"), title), content]);
}

export function admonition(node: Admonition, context: HtmlContext, titleTag = "p"): Hast {
  const { caption = [phrase(node.kind)], blocks } = partsOf(node);
  const title = element(titleTag, classed("title"), toHast(caption, context));
  const properties = { id: context.resolution.idOf(node), className: [node.kind], role: "note" };
  return element("div", properties, [title, ...toHast(blocks, context)]);
}

/** A table's head and body. */
export function tableParts(
  table: Table,
  context: HtmlContext,
  propertiesOf: (cell: TableCell, side?: string) => Properties,
): Hast[] {
  const row = ({ children }: TableRow, tag: "th" | "td"): Hast => {
    const cells = children.map((cell, column) => {
      const side = table.align?.[column] ?? undefined;
      // An empty header cell labels nothing, so it becomes a `td`.
      return element(cell.children.length === 0 ? "td" : tag, propertiesOf(cell, side), toHast([cell], context));
    });
    return element("tr", {}, cells);
  };
  const [head] = table.children;
  const hasHead = head?.children.some((cell) => cell.children.length > 0);
  const body = table.children.slice(1).map((cells) => row(cells, "td"));
  return [...(head && hasHead ? [element("thead", {}, [row(head, "th")])] : []), element("tbody", {}, body)];
}

const unwrapped = ({ children }: { children: Node[] }, context: HtmlContext): Hast[] => toHast(children, context);

export const BLOCK_HANDLERS: Handlers<Exclude<Node, Inline>> = {
  paragraph: ({ children }, context) => element("p", {}, toHast(children, context)),

  heading(node, context) {
    const { resolution, level } = context;
    const tag = `h${headingDepth(level + resolution.depthOf(node))}`;
    return element(tag, { id: resolution.idOf(node) }, toHast(node.children, context));
  },

  code: codeToHast,
  math: formulaToHast,
  blockquote: ({ children }, context) => element("blockquote", {}, toHast(children, context)),
  thematicBreak: () => element("hr", {}),

  list({ ordered, start, spread, children }, context) {
    const items = children.map((item) => (spread && !item.spread ? { ...item, spread } : item));
    return element(
      ordered ? "ol" : "ul",
      { start: start === 1 ? undefined : (start ?? undefined) },
      toHast(items, context),
    );
  },
  listItem,

  table(node, context) {
    const parts = tableParts(node, context, (cell, side) => ({
      className: side ? [`align-${side}`, ...(proseClasses(cell) ?? [])] : proseClasses(cell),
    }));
    return element("div", { className: ["informaltable"], tabIndex: 0 }, [element("table", {}, parts)]);
  },
  tableRow: unwrapped,
  tableCell: unwrapped,
  caption: unwrapped,

  definitionList: ({ children }, context) => element("dl", classed("variablelist"), toHast(children, context)),
  term: ({ children }, context) => element("dt", classed("term"), toHast(children, context)),
  description: ({ spread, children }, context) =>
    element("dd", {}, context.style.item(children, spread === false, context)),

  admonition: (node, context) => admonition(node, context),
  example: exhibit,
  figure: exhibit,

  div(node, context) {
    const { look } = node;
    const { caption, blocks } = partsOf(node);
    const id = context.resolution.idOf(node);
    const content = toHast(blocks, context);
    if (look === "folded")
      return element("details", { id, open: node.isOpen }, [
        element("summary", {}, toHast(caption ?? [phrase("details")], context)),
        ...content,
      ]);
    const properties = {
      id,
      className: look && [look],
      dataSync: node.sync,
      dataSelected: node.isSelected ? "" : undefined,
    };
    if (!caption) return element("div", properties, content);
    const title = toHast(caption, context);
    if (look === "listing") return element("figure", properties, [element("figcaption", {}, title), ...content]);
    return element("div", properties, [element("p", classed("title"), title), ...content]);
  },

  footnotes: ({ children }, context) => element("div", classed("footnotes"), toHast(children, context)),

  footnoteDefinition(node, context) {
    const { resolution } = context;
    const { number, children } = node;
    const ariaLabel = lineOf([phrase("backToReference", text(String(number)))], resolution);
    const marks = (resolution.backLinks.get(node) ?? []).map((address, index) =>
      element("a", { href: context.hrefOf(address), ariaLabel }, [plain(index === 0 ? `[${number}]` : "↩")]),
    );
    const mark = element("sup", classed("back-links"), marks.length > 0 ? marks : [plain(`[${number}]`)]);
    const content = startedWith([mark, plain(" ")], toHast(children, context));
    return element("div", { id: resolution.idOf(node), className: ["footnote"] }, content);
  },

  // Loading the book replaces these.
  include: () => [],
  toctree: () => [],
};
