import { isOneOf } from "../../common/strings.js";
import {
  ADMONITIONS,
  type Block,
  captionOf,
  type Description,
  headingDepth,
  type Inline,
  type ListItem,
  paragraph,
  phrase,
  type TableCell,
  type TableRow,
  type Term,
  text,
} from "../../model/nodes.js";
import { isInline } from "../../model/text.js";
import { walk } from "../../model/walk.js";
import {
  anchorsOf,
  codeText,
  type DocBookReading,
  inlinesOf,
  isInlineElement,
  reportUnknown,
  trimmed,
} from "./inlines.js";
import { type Content, descendants, type Element, elementsIn } from "./xml.js";

const SECTION =
  /^(book|article|part|chapter|preface|appendix|reference|refentry|refsection|section|sect[1-5]|simplesect)$/;
const LISTING = /^(programlisting|screen|literallayout|synopsis|cmdsynopsis)$/;
const WRAPPER =
  /^(para|simpara|formalpara|partintro|abstract|info|mediaobject|caption|listitem|step|member|sidebar|informalexample|informalfigure|subtitle|author|copyright|attribution)$/;
const LIST = /^(itemizedlist|orderedlist|simplelist|procedure|substeps)$/;
const OTHER = /^(title|variablelist|calloutlist|example|figure|table|informaltable|blockquote|bridgehead|include)$/;

const isBlockElement = ({ name }: Element): boolean =>
  isOneOf(ADMONITIONS, name) || [SECTION, LISTING, WRAPPER, LIST, OTHER].some((names) => names.test(name));

/** The word of the include node that stands for an `xi:include`. */
export const XML_INCLUDE = "xml";

export interface BlockContext {
  reading: DocBookReading;
  depth: number;
  /** In option descriptions, a blank line ends a paragraph. */
  splitsAtBlankLines: boolean;
}

/** Mixed content as blocks: DocBook lets lists and listings stand inside a paragraph. */
export function blocksOf(content: readonly Content[], context: BlockContext): Block[] {
  const blocks: Block[] = [];
  let run: Content[] = [];
  const endParagraph = (): void => {
    const children = trimmed(inlinesOf(run, context.reading));
    if (children.length > 0) blocks.push({ type: "paragraph", children });
    run = [];
  };
  for (const item of content) {
    if (typeof item === "string") {
      for (const [index, piece] of (context.splitsAtBlankLines ? item.split(/\n[ \t]*\n/) : [item]).entries()) {
        if (index > 0) endParagraph();
        run.push(piece);
      }
    } else if (isInlineElement(item) || !(isBlockElement(item) || elementsIn(item).some(isBlockElement)))
      run.push(item);
    else {
      endParagraph();
      for (const block of blockFor(item, context)) {
        block.position ??= item.position;
        blocks.push(block);
      }
    }
  }
  endParagraph();
  return blocks;
}

function blockFor(element: Element, context: BlockContext): Block[] {
  const { name, attributes, position } = element;
  const { reading, depth } = context;
  const id = attributes.get("id");
  if (name === "title") return [paragraph({ type: "strong", children: trimmed(inlinesOf(element.children, reading)) })];
  if (name === "include") {
    const href = attributes.get("href") ?? "";
    const [fallback] = elementsIn(element, "fallback");
    if (fallback && !reading.files?.exists(href)) return blocksOf(fallback.children, context);
    if (attributes.get("parse") === "text")
      return [{ type: "code", value: reading.files?.text(href, element).trimEnd() ?? href }];
    return [{ type: "include", words: [XML_INCLUDE], lines: [{ text: href, position }] }];
  }
  if (SECTION.test(name) || name === "example" || name === "figure") {
    const { title, rest } = takeTitle(element, reading);
    if (name === "example" || name === "figure")
      return [{ type: name, id, children: [...captionOf(title), ...blocksOf(rest, context)] }];
    const children = title ?? [id ? text(id) : phrase("untitled")];
    const heading: Block = { type: "heading", depth: headingDepth(depth + 1), id, children };
    return [heading, ...blocksOf(rest, { ...context, depth: depth + 1 })];
  }
  if (isOneOf(ADMONITIONS, name))
    return [{ type: "admonition", kind: name, id, children: blocksOf(element.children, context) }];
  return withAnchors(anchorsOf(element), bodyOf(element, context));
}

function bodyOf(element: Element, context: BlockContext): Block[] {
  const { name, children } = element;
  const { reading } = context;
  if (LISTING.test(name)) return listingFor(element, reading);
  if (name === "blockquote") return [{ type: "blockquote", children: blocksOf(children, context) }];
  if (name === "bridgehead") return blockFor({ ...element, name: "title" }, context);
  if (name === "table" || name === "informaltable") return tableFor(element, context);
  const itemName = /^(listitem|step|member|varlistentry|callout)$/;
  const items = elementsIn(element).filter((child) => itemName.test(child.name));
  const opening = (): Block[] =>
    blocksOf(
      children.filter((child) => typeof child === "string" || !itemName.test(child.name)),
      context,
    );
  if (name === "variablelist") {
    return [
      ...opening(),
      { type: "definitionList", children: items.flatMap((entry) => definitionFor(entry, context)) },
    ];
  }
  if (LIST.test(name) || name === "calloutlist") {
    const before = opening();
    const listItems = items.map((item): ListItem => {
      const marks = [...anchorsOf(item), ...calloutMarks(item, reading)];
      return { type: "listItem", children: withAnchors(marks, blocksOf(item.children, context)) };
    });
    const ordered = /^(orderedlist|procedure|substeps)$/.test(name);
    return [
      ...before,
      {
        type: "list",
        ordered,
        start: Number(element.attributes.get("startingnumber")) || undefined,
        spread: true,
        children: listItems,
      },
    ];
  }
  if (!isBlockElement(element)) reportUnknown(element, reading);
  return blocksOf(children, context);
}

function takeTitle(element: Element, reading: DocBookReading): { title?: Inline[]; rest: Content[] } {
  const content = element.children.flatMap((child) =>
    typeof child !== "string" && child.name === "info" ? child.children : [child],
  );
  const title = elementsIn({ ...element, children: content }, "title")[0];
  const rest = content.filter((child) => child !== title);
  return { title: title && [...anchorsOf(title), ...trimmed(inlinesOf(title.children, reading))], rest };
}

function withAnchors(anchors: Inline[], blocks: Block[]): Block[] {
  if (anchors.length === 0) return blocks;
  const [first, ...rest] = blocks;
  if (first?.type !== "paragraph") return [{ type: "paragraph", children: trimmed(anchors) }, ...blocks];
  return [{ type: "paragraph", children: [...anchors, ...first.children] }, ...rest];
}

function listingFor(element: Element, reading: DocBookReading): Block[] {
  let count = 0;
  const notes: Element[] = [];
  const special = (inner: Element): string | undefined => {
    const { name, attributes } = inner;
    if (name === "include") return reading.files?.text(attributes.get("href") ?? "", inner);
    // A listing cannot hold a note, so its mark follows the listing.
    if (name === "footnote") {
      notes.push(inner);
      return "";
    }
    if (name !== "co") return undefined;
    const id = attributes.get("id");
    if (id !== undefined && reading.callouts.has(id)) reading.callouts.set(id, count + 1);
    return `(${++count})`;
  };
  const value = codeText(element, special)
    .replace(/^[ \t]*\n/, "")
    .trimEnd();
  const inNotes = new Set(notes.flatMap((note) => [note, ...descendants(note)]));
  // A callout's id moves to its explanation, if it has one.
  const anchored = descendants(element).filter(
    (inner) => !inNotes.has(inner) && !reading.callouts.has(inner.attributes.get("id") ?? ""),
  );
  const lang =
    element.attributes.get("language") ??
    (element.name === "screen" && /^[$#] /.test(value) ? "ShellSession" : undefined);
  return withAnchors(anchorsOf(...anchored), [{ type: "code", lang, value }, ...reading.blocksOf(notes)]);
}

export const calloutIds = ({ attributes }: Element): string[] => attributes.get("arearefs")?.trim().split(/\s+/) ?? [];

function calloutMarks(item: Element, { callouts }: DocBookReading): Inline[] {
  return calloutIds(item).flatMap((id): Inline[] => {
    const number = callouts.get(id);
    // Another explanation of the same mark must not repeat its id.
    if (number) callouts.set(id, -Math.abs(number));
    const label = text(`(${number ? Math.abs(number) : id})`);
    return [
      number !== undefined && number >= 0 ? { type: "span", id, position: item.position, children: [label] } : label,
      text(" "),
    ];
  });
}

function definitionFor(entry: Element, context: BlockContext): [Term, Description] {
  const terms = elementsIn(entry, "term").flatMap((term, index) => [
    ...(index > 0 ? [text(", ")] : []),
    ...anchorsOf(term),
    ...trimmed(inlinesOf(term.children, context.reading)),
  ]);
  const rest = entry.children.filter((child) => typeof child === "string" || child.name !== "term");
  return [
    { type: "term", children: [...anchorsOf(entry), ...terms] },
    { type: "description", children: blocksOf(rest, context) },
  ];
}

function tableFor(table: Element, context: BlockContext): Block[] {
  const parts = [table, ...elementsIn(table, "tgroup")].flatMap((parent) => [
    parent,
    ...elementsIn(parent, "thead", "tbody", "tfoot"),
  ]);
  /** For each column, how many more rows a cell above reaches down. Markdown has no such cells, so they are left empty. */
  const reaching: number[] = [];
  const rows = parts
    .flatMap((part) => elementsIn(part, "row", "tr"))
    .map((row): TableRow => {
      const cells: TableCell[] = [];
      const skipReached = (): void => {
        for (; (reaching[cells.length] ?? 0) > 0; cells.push({ type: "tableCell", children: [] }))
          (reaching[cells.length] as number)--;
      };
      for (const [index, cell] of elementsIn(row).entries()) {
        skipReached();
        reaching[cells.length] = Number(cell.attributes.get("morerows") ?? 0);
        const anchors = index === 0 ? anchorsOf(row, cell) : anchorsOf(cell);
        cells.push({ type: "tableCell", children: [...anchors, ...flattened(blocksOf(cell.children, context))] });
      }
      skipReached();
      return { type: "tableRow", children: cells };
    });
  const width = rows.reduce((most, row) => Math.max(most, row.children.length), 1);
  if (!parts.some(({ name }) => name === "thead")) rows.unshift({ type: "tableRow", children: [] });
  for (const { children } of rows) while (children.length < width) children.push({ type: "tableCell", children: [] });
  const opening = withAnchors(
    anchorsOf(...parts.slice(1)),
    blocksOf(elementsIn(table, "title", "caption", "info"), context),
  );
  return [...opening, { type: "table", align: Array(width).fill(null), children: rows }];
}

/** A cell of a pipe table holds one line. */
function flattened(blocks: Block[]): Inline[] {
  const inlines: Inline[] = [];
  walk(blocks, (node) => {
    if (isInline(node)) {
      inlines.push(node);
      return false;
    }
    inlines.push(text(" "));
    if ("id" in node && node.id) inlines.push({ type: "span", id: node.id, children: [] });
    if (node.type === "code") inlines.push({ type: "inlineCode", value: node.value.replace(/\s+/g, " ") });
    return true;
  });
  return trimmed(inlines);
}
