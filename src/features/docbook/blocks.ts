import { isOneOf } from "../../core/common/strings.js";
import {
  ADMONITIONS,
  type Block,
  captionOf,
  type Description,
  headingDepth,
  type Include,
  type Inline,
  type ListItem,
  paragraph,
  phrase,
  type Term,
  text,
} from "../../core/model/nodes.js";
import { fillPositions } from "../../core/model/walk.js";
import {
  anchorsOf,
  codeText,
  type DocBookReading,
  inlinesOf,
  isInlineElement,
  reportUnknown,
  trimmed,
  withAnchors,
} from "./inlines.js";
import { LISTING } from "./simplify.js";
import { tableFor } from "./tables.js";
import { type Content, descendants, type Element, elementsIn } from "./xml.js";

const SECTION =
  /^(book|article|part|chapter|preface|appendix|reference|refentry|refsection|section|sect[1-5]|simplesect)$/;
const WRAPPER =
  /^(para|simpara|formalpara|partintro|abstract|info|mediaobject|caption|listitem|step|member|sidebar|informalexample|informalfigure|subtitle|author|copyright|attribution)$/;
const LIST = /^(itemizedlist|orderedlist|simplelist|procedure|substeps)$/;
const OTHER = /^(title|variablelist|calloutlist|example|figure|table|informaltable|blockquote|bridgehead|include)$/;

const isBlockElement = ({ name }: Element): boolean =>
  isOneOf(ADMONITIONS, name) || [SECTION, LISTING, WRAPPER, LIST, OTHER].some((names) => names.test(name));

/** The word of the include node that stands for an `xi:include`. Its `xpointer` is the second. */
export const XML_INCLUDE = "xml";

/** The content of one Markdown file. */
export interface Document {
  /** The name of its outermost element. */
  kind: string;
  blocks: Block[];
}

/** Stands for a chapter or section that is written in place, and gets a Markdown file of its own. */
export interface SplitSection extends Include {
  document: Document;
  preferredName: string;
}

export interface BlockContext {
  reading: DocBookReading;
  depth: number;
  /** In option descriptions, a blank line ends a paragraph. */
  splitsAtBlankLines: boolean;
  /** The children of the current section that get files of their own. */
  split?: ReadonlySet<Element>;
}

/** The blocks that `convert` makes for one Markdown file, followed by their footnotes. */
export function withFootnotes({ position }: Element, reading: DocBookReading, convert: () => Block[]): Block[] {
  const outerNotes = reading.notes;
  reading.notes = [];
  const blocks = convert();
  if (reading.notes.length > 0) blocks.push({ type: "footnotes", children: reading.notes });
  reading.notes = outerNotes;
  fillPositions(blocks, position);
  return blocks;
}

/**
 * The child sections that need files of their own. Only an included file can be a chapter, and an include that
 * follows a heading becomes that heading's child.
 */
function sectionsToSplit(parent: Element): Element[] {
  const children = elementsIn(parent);
  const isSection = ({ name }: Element): boolean => SECTION.test(name);
  if (parent.name === "book" || parent.name === "part") return children.filter(isSection);
  const lastInclude = children.findLastIndex(
    (child) => !isSection(child) && [child, ...descendants(child)].some(({ name }) => name === "include"),
  );
  return children.slice(0, lastInclude + 1).filter(isSection);
}

function splitSection(element: Element, context: BlockContext): SplitSection {
  const { name, attributes } = element;
  const blocks = withFootnotes(element, context.reading, () =>
    blockFor(element, { ...context, depth: 0, split: undefined }),
  );
  const preferredName = (attributes.get("id") || name).replace(/[^\w-]/g, "-").slice(0, 100);
  return { type: "include", words: [], lines: [], document: { kind: name, blocks }, preferredName };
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
  if (context.split?.has(element)) return [splitSection(element, context)];
  if (name === "include") {
    const words = [XML_INCLUDE, attributes.get("xpointer") ?? ""];
    return [{ type: "include", words, lines: [{ text: attributes.get("href") ?? "", position }] }];
  }
  if (SECTION.test(name) || name === "example" || name === "figure") {
    const { title, rest } = takeTitle(element, reading);
    if (name === "example" || name === "figure")
      return [{ type: name, id, children: [...captionOf(title), ...blocksOf(rest, context)] }];
    const children = title ?? [id ? text(id) : phrase("untitled")];
    const heading: Block = { type: "heading", depth: headingDepth(depth + 1), id, children };
    const split = new Set(reading.files ? sectionsToSplit(element) : []);
    return [heading, ...blocksOf(rest, { ...context, depth: depth + 1, split })];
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
  if (name === "title" || name === "bridgehead")
    return [paragraph({ type: "strong", children: trimmed(inlinesOf(children, reading)) })];
  if (name === "table" || name === "informaltable") return tableFor(element, reading);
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
    typeof child !== "string" && child.name === "info"
      ? [{ ...child, name: "anchor", children: [] }, ...child.children]
      : [child],
  );
  const title = elementsIn({ ...element, children: content }, "title")[0];
  const rest = content.filter((child) => child !== title);
  return { title: title && [...anchorsOf(title), ...trimmed(inlinesOf(title.children, reading))], rest };
}

function listingFor(element: Element, reading: DocBookReading): Block[] {
  let count = 0;
  const notes: Element[] = [];
  const special = (inner: Element): string | undefined => {
    const { name, attributes } = inner;
    if (name === "sbr") return "\n";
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
