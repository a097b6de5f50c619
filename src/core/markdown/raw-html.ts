import type { Element, Nodes as HastNode } from "hast";
import { defaultSchema, type Schema, sanitize } from "hast-util-sanitize";
import type { Position } from "unist";
import { LIMITS } from "../common/limits.js";
import { rangeOf } from "../diagnostics/lines.js";
import { loadBundle } from "../host/bundles.js";
import { type Block, type Html, type HtmlElement, headingDepth, type Inline, type Node, text } from "../model/nodes.js";
import { isInline } from "../model/text.js";
import { walk } from "../model/walk.js";
import type { ParseContext, RawHtml } from "./reading.js";
import { reportNesting } from "./rules/nesting.js";

// GitHub's sanitising rules, but ids get no prefix: they are made unique together with the page's other anchors.
const SCHEMA: Schema = { ...defaultSchema, allowComments: true, clobber: [] };
const SCHEMA_WITH_CLASSES: Schema = {
  ...SCHEMA,
  attributes: { ...SCHEMA.attributes, div: [...(SCHEMA.attributes?.div ?? []), "className"] },
};
/** Elements that draw or do something, and whose source is of no use to a reader. */
const ACTIVE = /<(audio|canvas|embed|iframe|object|script|style|svg|video)[\s>]/i;
/** An element that an icon font draws, by its class. */
const ICON =
  /<(?:i|span)\s[^<>]{0,200}?\bclass=["']?(?:[\w-]+ +){0,9}((?:fa|bi|mdi|nf|ti|icon|glyphicon|octicon|codicon)-[\w-]+)[^<>]{0,200}>(?=\s*(?:<\/|$))/gi;
/** Real elements that GitHub leaves out while keeping their content. */
const UNWRAPPED =
  /^(abbr|article|aside|big|caption|center|cite|col|colgroup|figcaption|figure|font|footer|header|label|main|mark|nav|small|template|time|u|wbr)$/;
const TAG = /<\/?([a-zA-Z][\w:-]*)/g;
/** `<?php`, `<!DOCTYPE`, `<![CDATA[` and `</ `, which an HTML parser turns into comments. */
const NO_ELEMENT = /<(?=\?|!(?!--)|\/[^a-zA-Z])/g;
const NEEDS_NO_END = /^(br|hr|wbr|p|li|dd|dt|td|th|tr|thead|tbody|tfoot)$/;
const HOLDS_BLOCKS = /^(blockquote|center|details|div|dl|h[1-6]|ol|pre|section|summary|table|ul)$/;
const SLOT = "\u{10fffd}";

function merge(nodes: Node[], context: ParseContext, isBetweenBlocks: boolean): Node[] {
  const pieces = nodes.filter((node) => node.type === "html");
  if (pieces.length === 0) return nodes;
  reportActiveElements(pieces, context);
  reportIcons(nodes, context);
  const asText = (): Node[] => nodes.map((node) => (node.type === "html" ? { ...node, type: "text" } : node));
  // Each Markdown sibling passes through the HTML parser as a comment, which may stand anywhere.
  const hasPicture = pieces.some(({ value }) => /<picture/i.test(value));
  const source = nodes.map((node, index) => {
    if (node.type !== "html") return `<!--${SLOT}${index}-->`;
    const html = withPlaceholdersAsText(escapeUnclosedTags(node.value), context, isBetweenBlocks);
    return escapeUnknownTags(html, hasPicture);
  });
  const parsed = hasTooManyOpenTags(pieces) ? undefined : parseWithinLimit(source.join(""));
  if (!parsed) {
    reportNesting(context, rangeOf(pieces[0] as Html));
    return asText();
  }
  const conversion: Conversion = { nodes, piece: pieces[0] as Html, used: new Set(), context, isBetweenBlocks };
  dropHidden(parsed, conversion);
  const merged = convert(sanitize(parsed, context.dialect.htmlClasses ? SCHEMA_WITH_CLASSES : SCHEMA), conversion);
  // If an unclosed tag swallowed a Markdown sibling, show the HTML as text so that nothing is lost.
  return conversion.used.size === nodes.length - pieces.length ? merged : asText();
}

const HIDING_STYLE = /(^|;)\s*(display\s*:\s*none|visibility\s*:\s*(hidden|collapse))\b/i;

function isHidden({ tagName, properties: { hidden, style, className } }: Element, { dialect }: ParseContext): boolean {
  if (tagName === "template" || (hidden && hidden !== "until-found") || HIDING_STYLE.test(String(style ?? "")))
    return true;
  return dialect.htmlClasses !== undefined && [className].flat().includes(dialect.htmlClasses.hidden);
}

/** Removes hidden elements before the sanitiser strips the attributes that hide them. Their ids stay, as anchors. */
function dropHidden(parent: HastNode, conversion: Conversion): void {
  if (!("children" in parent)) return;
  const anchorsIn = (node: HastNode): Element[] => {
    const sibling = siblingAt(node, conversion);
    if (sibling) conversion.used.add(sibling);
    if (node.type !== "element") return [];
    const { id, name } = node.properties;
    const own: Element[] =
      id || name ? [{ type: "element", tagName: "a", properties: { id, name }, children: [] }] : [];
    return [...own, ...(node.content ?? node).children.flatMap(anchorsIn)];
  };
  parent.children = parent.children.flatMap((child) => {
    if (child.type === "element" && isHidden(child, conversion.context)) return anchorsIn(child);
    dropHidden(child, conversion);
    return [child];
  }) as Element["children"];
}

/** The Markdown node behind one of the placeholder comments that `merge` inserts. */
function siblingAt(node: HastNode, { nodes }: Conversion): Node | undefined {
  const sibling = nodes[slotOf(node)];
  return sibling?.type === "html" ? undefined : sibling;
}

const slotOf = (node: HastNode): number =>
  node.type === "comment" && node.value.startsWith(SLOT) ? Number(node.value.slice(SLOT.length)) : -1;

function reportActiveElements(pieces: Html[], context: ParseContext): void {
  for (const piece of context.dialect.adviceOnElement ? pieces : []) {
    const name = ACTIVE.exec(piece.value.replace(/<!--.*?(-->|$)/gs, ""))?.[1]?.toLowerCase();
    const hint = name && context.dialect.adviceOnElement?.(name);
    if (!hint) continue;
    context.fault(
      "unknown-directive",
      `docbuild does not render <${name}>, so it is shown as text`,
      rangeOf(piece),
      hint,
    );
  }
}

function reportIcons(nodes: Node[], context: ParseContext): void {
  for (const [index, piece] of nodes.entries()) {
    if (piece.type !== "html") continue;
    for (const { 0: tag, 1: name, index: start } of piece.value.matchAll(ICON)) {
      // In a paragraph, each tag is a piece of its own, and the element's words are the next node.
      if (tag === piece.value && nodes[index + 1]?.type !== "html") continue;
      const from = rangeOf(piece)?.offset ?? 0;
      const at = { offset: Math.max(from, context.text.indexOf(tag, from + start)), length: tag.length };
      const message = `docbuild has no icon fonts, so the icon ${name} is left out`;
      context.fault("unknown-class", message, at, "write a word or an emoji, or show an image");
    }
  }
}

/**
 * Escapes the tags that are not allowed, such as `<name>` and `<script>`, so that they show as text instead of being
 * dropped.
 */
const escapeUnknownTags = (html: string, hasPicture: boolean): string =>
  html.replace(NO_ELEMENT, "&lt;").replace(TAG, (tag, written: string) => {
    const name = written.toLowerCase();
    const known = name === "source" ? hasPicture : SCHEMA.tagNames?.includes(name) || UNWRAPPED.test(name);
    return known ? tag : `&lt;${tag.slice(1)}`;
  });

/** Escapes a tag or comment that never ends, which would swallow the text after it. */
function escapeUnclosedTags(html: string): string {
  const escapedAfter = (text: string, end: string, start: string): string => {
    const cut = text.lastIndexOf(end) + 1;
    return text.slice(0, cut) + text.slice(cut).replaceAll(start, `&lt;${start.slice(1)}`);
  };
  return escapedAfter(escapedAfter(html, "-->", "<!--"), ">", "<");
}

const closedTags = new WeakMap<object, Set<string>>();

/** Escapes placeholders such as `<label>` or `<input file>`: tags that have no attribute value and are never closed. */
function withPlaceholdersAsText(html: string, context: ParseContext, isBetweenBlocks: boolean): string {
  return html.replace(/<([a-z]\w*)(?:\s[^=<>]*)?>/gi, (tag, written: string) => {
    const name = written.toLowerCase();
    const holdsBlocks = HOLDS_BLOCKS.test(name);
    if (NEEDS_NO_END.test(name) || (holdsBlocks && isBetweenBlocks)) return tag;
    const inline = holdsBlocks || isBetweenBlocks ? undefined : context.inline;
    const scope = inline ?? context;
    if (!closedTags.has(scope))
      closedTags.set(scope, new Set((inline?.content ?? context.text).toLowerCase().match(/<\/\w+/g)));
    return closedTags.get(scope)?.has(`</${name}`) ? tag : `&lt;${tag.slice(1)}`;
  });
}

function parseWithinLimit(html: string): HastNode | undefined {
  const fits = (node: HastNode, depth: number): boolean =>
    !("children" in node) || (depth <= LIMITS.nesting && node.children.every((child) => fits(child, depth + 1)));
  try {
    // The parser is large, and many books that may have HTML have none.
    const { raw } = loadBundle<typeof import("hast-util-raw")>("rare/hast-util-raw");
    const tree = raw({ type: "root", children: [{ type: "raw", value: html }] });
    return fits(tree, 0) ? tree : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The HTML parser is quadratic in the number of open elements, so the plain cases are refused before it. */
function hasTooManyOpenTags(pieces: Html[]): boolean {
  const open = new Map<string, number>();
  for (const { value } of pieces) {
    for (const [tag, name = ""] of value.toLowerCase().matchAll(TAG)) {
      if (!SCHEMA.tagNames?.includes(name) && !UNWRAPPED.test(name)) continue;
      if (/^(a|br|col|dd|dt|hr|img|input|li|p|source|td|th|tr|wbr)$/.test(name)) continue;
      open.set(name, Math.max(0, (open.get(name) ?? 0) + (tag.startsWith("</") ? -1 : 1)));
      if ([...open.values()].reduce((sum, count) => sum + count) > LIMITS.nesting) return true;
    }
  }
  return false;
}

interface Conversion {
  nodes: Node[];
  /** The latest `html` node. The nodes that are converted from it take its position. */
  piece: Html;
  used: Set<Node>;
  context: ParseContext;
  isBetweenBlocks: boolean;
}

/** The HTML parser keeps no positions, so a URL is looked for from the start of its piece. */
function positionOf(url: string, { piece, context }: Conversion): Position | undefined {
  const offset = piece.position?.start.offset ?? 0;
  const shift = url ? context.text.slice(offset, offset + 5000).indexOf(url) : -1;
  return shift < 0 ? piece.position : context.lines.positionOf({ offset: offset + shift, length: url.length });
}

function convert(node: HastNode, conversion: Conversion): Node[] {
  if (node.type === "text") return [{ type: "text", value: node.value, position: conversion.piece.position }];
  if (node.type === "element") return convertElement(node, conversion);
  if (node.type === "root") return node.children.flatMap((child) => convert(child, conversion));
  const [sibling, next] = [siblingAt(node, conversion), conversion.nodes[slotOf(node) + 1]];
  if (!sibling || conversion.used.has(sibling)) return [];
  conversion.used.add(sibling);
  if (next?.type === "html") conversion.piece = next;
  return [sibling];
}

function convertElement({ tagName, properties: all, children: content }: Element, conversion: Conversion): Node[] {
  const { id, name, href, src, ...properties } = all;
  const classes = tagName === "div" ? [properties.className].flat() : [];
  const warningClass = conversion.context.dialect.htmlClasses?.warning;
  if (tagName === "div") delete properties.className;

  const position = positionOf(String(href ?? src ?? all.srcSet ?? ""), conversion);
  const anchors = [...new Set([id, name])].flatMap((value): Node[] =>
    value ? [{ type: "span", id: String(value), isLocal: true, position, children: [] }] : [],
  );
  const children = content.flatMap((child) => convert(child, conversion)) as HtmlElement["children"];
  const title = properties.title?.toString();
  if (tagName === "img") {
    const alt = properties.alt?.toString() ?? "";
    return [
      ...anchors,
      src ? { type: "image", url: String(src), alt, title, properties, position } : { ...text(alt), position },
    ];
  }
  if (tagName === "a" && href && isAllInline(children)) {
    return [...anchors, { type: "link", url: String(href), title, position, children: children as Inline[] }];
  }
  if (/^h[1-6]$/.test(tagName) && conversion.isBetweenBlocks && isAllInline(children)) {
    return [
      {
        type: "heading",
        depth: headingDepth(Number(tagName[1])),
        position,
        children: [...anchors, ...children] as Inline[],
      },
    ];
  }
  if (warningClass && classes.includes(warningClass) && conversion.isBetweenBlocks)
    return [
      { type: "admonition", kind: "warning", position, children: asBlocks([...anchors, ...children]) as Block[] },
    ];
  if (tagName === "a" && !href) return [...anchors, ...children];
  const kept = tagName === "a" ? { ...properties, href } : properties;
  const element: HtmlElement = { type: "htmlElement", tagName, properties: kept, children, position };
  if (/^(table|thead|tbody|tfoot|tr|ul|ol|dl|details|br|hr|input|source)$/.test(tagName)) return [...anchors, element];
  return [{ ...element, children: [...anchors, ...children] as HtmlElement["children"] }];
}

function isAllInline(nodes: Node[]): boolean {
  let result = true;
  walk(nodes, (node) => {
    result &&= isInline(node) || node.type === "htmlElement";
  });
  return result;
}

/** HTML may leave text and images between blocks, where the tree wants paragraphs. */
function asBlocks(nodes: Node[]): Node[] {
  const blocks: Node[] = [];
  let open: Inline[] | undefined;
  for (const node of nodes) {
    if (!isInline(node) && !isPhrasing(node)) {
      blocks.push(node);
      open = undefined;
    } else if (open) open.push(node as Inline);
    else if (node.type !== "text" || node.value.trim()) {
      open = [node as Inline];
      blocks.push({ type: "paragraph", children: open, position: node.position });
    }
  }
  return blocks;
}

const isPhrasing = (node: Node): boolean =>
  node.type === "htmlElement" &&
  /^(b|code|del|em|i|ins|kbd|q|s|samp|span|strong|sub|sup|tt|var)$/.test(node.tagName) &&
  isAllInline([node]);

export const rawHtml: RawHtml = {
  inlines: (nodes, context) => merge(nodes, context, false) as Inline[],
  blocks: (nodes, context) =>
    nodes.some((node) => node.type === "html") ? asBlocks(merge(nodes, context, true)) : nodes,
};
