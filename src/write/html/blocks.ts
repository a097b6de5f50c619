import type { ElementContent } from "hast";
import type { Alignment, Block, Exhibit, Inline, Node, TableRow } from "../../tree/nodes.js";
import { capitalised, exhibitName } from "../../tree/text.js";
import { listing } from "./code.js";
import { type Convert, classed, element, type Handlers, type Hast, type HtmlContext, plain, raw } from "./context.js";

const CHECKBOXES = {
  done: '<input type="checkbox" disabled="" checked="" aria-label="Done"/> ',
  open: '<input type="checkbox" disabled="" aria-label="Not done"/> ',
};

/** Puts something at the start of the first paragraph, or else before the blocks. */
function startedWith(
  mark: ElementContent[],
  blocks: Block[],
  context: HtmlContext,
  convert: Convert,
): ElementContent[] {
  const [first, ...rest] = blocks;
  if (first?.type !== "paragraph") return [...mark, ...convert(blocks, context)];
  const line = [...mark, ...convert(first.children, context)];
  return [...(first.isTight && context.style === "theme" ? line : [element("p", {}, line)]), ...convert(rest, context)];
}

function exhibit(node: Exhibit, context: HtmlContext, convert: Convert): Hast {
  const { type, id, caption, children } = node;
  const title = caption ? [plain(`${exhibitName(node)}. `), ...convert(caption, context)] : [plain(exhibitName(node))];
  const content = element("div", classed(`${type}-contents`), convert(children, context));
  const properties = { id, className: [type] };
  if (context.style === "theme")
    return element("figure", properties, [element("figcaption", classed("title"), title), content]);
  const bold = element("span", classed("title"), [element("strong", {}, title)]);
  if (type === "figure") return element("div", properties, [element("p", {}, [bold]), content]);
  return element("div", properties, [element("details", {}, [element("summary", {}, [bold]), content])]);
}

function row(
  { children }: TableRow,
  tag: "th" | "td",
  align: Alignment[],
  context: HtmlContext,
  convert: Convert,
): ElementContent {
  const cells = children.map((cell, column) => {
    const side = align[column];
    const properties = !side ? {} : context.style === "classic" ? { align: side } : classed(`align-${side}`);
    // An empty cell heads nothing.
    return element(cell.children.length === 0 ? "td" : tag, properties, convert(cell.children, context));
  });
  return element("tr", {}, cells);
}

const unwrapped = ({ children }: { children: Node[] }, context: HtmlContext, convert: Convert): Hast =>
  convert(children, context);

export const BLOCK_HANDLERS: Handlers<Exclude<Node, Inline>> = {
  paragraph: ({ isTight, children }, context, convert) =>
    isTight && context.style === "theme" ? convert(children, context) : element("p", {}, convert(children, context)),

  heading: ({ id, depth, children }, context, convert) =>
    element(`h${Math.min(6, context.level + depth)}`, { id }, convert(children, context)),

  code({ value, lang, caption }, context, convert) {
    const code = raw(listing(value, lang, context.style));
    return caption
      ? element("figure", classed("listing"), [element("figcaption", {}, convert(caption, context)), code])
      : code;
  },

  blockquote: ({ children }, context, convert) => element("blockquote", {}, convert(children, context)),
  thematicBreak: () => element("hr", {}),

  list: ({ ordered, start, children }, context, convert) =>
    element(ordered ? "ol" : "ul", { start: start === 1 ? undefined : start }, convert(children, context)),

  listItem({ checked, children }, context, convert) {
    if (checked === undefined) return element("li", {}, convert(children, context));
    return element(
      "li",
      classed("task"),
      startedWith([raw(checked ? CHECKBOXES.done : CHECKBOXES.open)], children, context, convert),
    );
  },

  table({ align, children: [head, ...body] }, context, convert) {
    const hasHead = head?.children.some((cell) => cell.children.length > 0);
    const parts = [
      ...(head && hasHead ? [element("thead", {}, [row(head, "th", align, context, convert)])] : []),
      element(
        "tbody",
        {},
        body.map((cells) => row(cells, "td", align, context, convert)),
      ),
    ];
    const table = element(
      "table",
      context.style === "classic" ? { border: 1, className: ["informaltable"] } : {},
      parts,
    );
    return element("div", { className: ["informaltable"], tabIndex: context.style === "theme" ? 0 : undefined }, [
      table,
    ]);
  },
  tableRow: unwrapped,
  tableCell: unwrapped,

  definitionList: ({ children }, context, convert) =>
    element("dl", classed("variablelist"), convert(children, context)),
  term: ({ children }, context, convert) => element("dt", classed("term"), convert(children, context)),
  description: ({ children }, context, convert) => element("dd", {}, convert(children, context)),

  admonition({ kind, id, caption, children }, context, convert) {
    const title = caption ? convert(caption, context) : [plain(capitalised(kind))];
    const head = element(context.style === "classic" ? "h3" : "p", classed("title"), title);
    return element("div", { id, className: [kind], role: "note" }, [head, ...convert(children, context)]);
  },

  example: exhibit,
  figure: exhibit,

  div({ id, look, caption, children }, context, convert) {
    const content = convert(children, context);
    const title = caption && convert(caption, context);
    if (look === "folded")
      return element("details", { id }, [element("summary", {}, title ?? [plain("Details")]), ...content]);
    return element(
      "div",
      { id, className: look && [look] },
      title ? [element("p", classed("title"), title), ...content] : content,
    );
  },

  footnotes: ({ children }, context, convert) => element("div", classed("footnotes"), convert(children, context)),

  footnoteDefinition({ id, number, backLinks = [], children }, context, convert) {
    const marks = backLinks.map((address, index) => {
      const properties = { href: context.hrefOf(address), ariaLabel: `Back to reference ${number}` };
      return element("a", properties, [plain(index === 0 ? `[${number}]` : "↩")]);
    });
    const mark = element("sup", classed("back-links"), marks.length > 0 ? marks : [plain(`[${number}]`)]);
    return element("div", { id, className: ["footnote"] }, startedWith([mark, plain(" ")], children, context, convert));
  },

  // Assembling the book replaces these.
  include: () => [],
  toctree: () => [],
};
