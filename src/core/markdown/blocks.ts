import type { Token } from "markdown-it";
import type { Position } from "unist";
import { compact } from "../common/collections.js";
import { LIMITS } from "../common/limits.js";
import { rangeOf } from "../diagnostics/lines.js";
import {
  type AdmonitionKind,
  anchor,
  type Block,
  type Code,
  type Div,
  type Exhibit,
  headingDepth,
  type Inline,
  isOutlineInclude,
  type Node,
  type Paragraph,
  paragraph,
  type Span,
  text,
} from "../model/nodes.js";
import { AS_WRITTEN } from "../model/resolution.js";
import { lineOf } from "../model/text.js";
import { fillPositions, spanning } from "../model/walk.js";
import { captionFromTitleDiv, nodeForDiv, tabsAtHeadings, withFigureCaption } from "./divs.js";
import { type BuildContext, buildInlines } from "./inlines.js";
import { markLines } from "./line-list.js";
import { withListAsTable } from "./list-table.js";
import { parseListingInfo } from "./listing-info.js";
import { divOf } from "./rules/div.js";
import type { OpenDiv } from "./rules/fenced.js";
import { reportNesting } from "./rules/nesting.js";
import type { PlacedToken } from "./rules/positions.js";

/** An open container on the builder's stack. */
interface Frame {
  node?: Node;
  children: Node[];
  div?: OpenDiv;
  /** This div's closing fence was inside a nested list or quote, so the div closes when that container does. */
  isEnding?: boolean;
}

const TABLE_PARTS = new Set(["thead", "tbody"]);

/** Turns markdown-it's flat tokens into the tree. */
export class BlockBuilder {
  readonly #frames: Frame[] = [{ children: [] }];
  /** MyST `(label)=` targets that wait for the next block. */
  #targets: Span[] = [];
  #index = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly buildContext: BuildContext,
  ) {}

  build(): Block[] {
    while (this.#index < this.tokens.length) this.#take(this.#next());
    this.#flushTargets();
    while (this.#frames.length > 1) this.#close();
    return this.#settled(this.#top) as Block[];
  }

  get #top(): Frame {
    return this.#frames.at(-1) as Frame;
  }

  #next(): Token {
    return this.tokens[this.#index++] as Token;
  }

  /** Takes an inline token, and the token that closes its block. */
  #inlineContent(): Inline[] {
    const children = buildInlines(this.#next(), this.buildContext);
    this.#index++;
    return children;
  }

  /** A block's position, from its first character to the end of its last line. */
  #positionOf({ from = 0, map }: PlacedToken): Position {
    return this.buildContext.context.blockPosition(from, map?.[1] ?? 0);
  }

  /** The position of the next token, which must be an inline one. */
  #nextInlinePosition(): Position {
    const { context } = this.buildContext;
    context.inline = this.tokens[this.#index] as Token;
    return { start: context.inlinePoint(0), end: context.inlinePoint(context.inline.content.length) };
  }

  /** The position of a container's first line. `#close` extends it to the container's end. */
  #openingOf({ type, from = 0, map }: PlacedToken): Position {
    const { context } = this.buildContext;
    if (map && (type === "tr_open" || type === "dd_open")) return context.lines.positionOf(context.lineRange(map[0]));
    return context.blockPosition(from, context.lines.pointAt(from).line);
  }

  #take(token: Token): void {
    if (token.type !== "heading_open" && token.type !== "target") this.#flushTargets();
    if (TABLE_PARTS.has(token.tag)) return;
    if (token.nesting < 0) {
      while (this.#top.div) this.#close();
      this.#close();
      while (this.#top.isEnding) this.#close();
    } else if (token.type === "target") this.#targets.push(token.meta?.node as Span);
    else if (token.type === "div_start") this.#startDiv(divOf(token));
    else if (token.type === "div_end") this.#endDiv(divOf(token));
    else if (token.type === "heading_open") this.#addHeading(token);
    else if (token.type === "footnote_reference_open") this.#startNote(token);
    else {
      const container = containerFor(token);
      if (container) container.position = this.#openingOf(token);
      const node = container ?? this.#leafFor(token);
      if (node && isOutlineInclude(node)) this.#endUnclosedDivs();
      if (node) this.#top.children.push(node);
      if (container) this.#frames.push({ node: container, children: container.children });
    }
  }

  #leafFor(token: Token): Node | undefined {
    switch (token.type) {
      case "paragraph_open":
        return this.#paragraph(token);
      case "th_open":
      case "td_open": {
        const table = this.#frames.at(-2)?.node;
        const align = token.attrGet("style")?.toString().replace("text-align:", "") ?? null;
        if (token.tag === "th" && table?.type === "table") table.align?.push(align as "left" | null);
        const position = this.#nextInlinePosition();
        return { type: "tableCell", children: this.#inlineContent(), position };
      }
      case "dt_open": {
        const position = this.#nextInlinePosition();
        const children = this.#inlineContent();
        if (!token.meta?.isInGlossary) return { type: "term", children, position };
        const defined: Span = { type: "span", term: lineOf(children, AS_WRITTEN), children, position };
        return { type: "term", children: [defined], position };
      }
      case "fence":
      case "code_block":
        return this.#code(token);
      case "hr":
        return { type: "thematicBreak", position: this.#positionOf(token) };
      case "html_block":
        return { type: "html", value: token.content, position: this.#positionOf(token) };
      default: {
        const node = token.meta?.node as Node | undefined;
        if (node) fillPositions([node], this.#positionOf(token));
        return node?.type === "include" ? this.#captioned(node) : node;
      }
    }
  }

  #paragraph({ hidden: isTight }: Token): Paragraph | undefined {
    const { node: parent, div } = this.#top;
    const list = this.#frames.at(-2)?.node;
    if (!isTight && !div && list?.type === "list") list.spread = true;
    if (!isTight && parent?.type === "description") parent.spread = true;
    const children = this.#inlineContent();
    // A paragraph of comments alone leaves nothing.
    return children.length > 0 ? { type: "paragraph", children, position: spanning(children) } : undefined;
  }

  #code(token: Token): Block {
    const { context } = this.buildContext;
    const position = this.#positionOf(token);
    const { lang, meta, title, marks, isIgnored } = parseListingInfo(token.info);
    const value = token.content.endsWith("\n") ? token.content.slice(0, -1) : token.content;
    if (lang?.toLowerCase() === "math") return this.#captioned({ type: "math", value, position }, title);
    const code: Code = { type: "code", lang, meta, value, position };
    if (isIgnored) code.isIgnored = true;
    const opener = token.map?.[0] ?? 0;
    const { list, line } = context.marks.get(opener) ?? { list: marks, line: opener };
    if (list !== undefined) {
      const { marked, fault } = markLines(list, value);
      code.marked = marked;
      if (fault) context.faults.push({ ...fault, at: context.lineRange(line) });
    }
    return this.#captioned(code, title);
  }

  /** Wraps a listing with its caption, if it has one: the next inline token, or else `title`. */
  #captioned(listing: Block, title?: string): Block {
    const { position } = listing;
    const hasCaption = this.tokens[this.#index]?.type === "inline";
    const children = hasCaption
      ? buildInlines(this.#next(), this.buildContext)
      : title && [{ ...text(title), position }];
    if (!children) return listing;
    return { type: "div", look: "listing", children: [{ type: "caption", children, position }, listing], position };
  }

  #addHeading(token: Token): void {
    const { context } = this.buildContext;
    const position = this.#positionOf(token);
    const id = token.meta?.id as string | undefined;
    if (token.meta?.unknownClass) {
      const message = `a heading cannot have the class "${token.meta.unknownClass}"`;
      context.fault("unknown-class", message, rangeOf({ position }), "remove it");
    }
    const children = [...this.#targets.splice(0), ...this.#inlineContent()];
    const { node, div, children: siblings } = this.#top;
    if (lacksCaption(node, siblings) && (div?.isClosed || siblings.length === 0)) {
      const title = id && node.id ? [anchor(id, position), ...children] : children;
      siblings.unshift({ type: "caption", children: title, position });
      node.id ??= id;
      return;
    }
    this.#endUnclosedDivs();
    this.#top.children.push({
      type: "heading",
      depth: headingDepth(Number(token.tag.slice(1))),
      id,
      typed: token.meta?.typed as string | undefined,
      children,
      position,
    });
  }

  #flushTargets(): void {
    if (this.#targets.length === 0) return;
    for (const { id, position } of this.#targets) this.#top.children.push({ type: "div", id, children: [], position });
    this.#targets = [];
  }

  #startNote(token: Token): void {
    const { context, notes } = this.buildContext;
    const line = this.tokens[this.#index]?.map?.[0];
    const at = line === undefined ? { offset: 0, length: 0 } : context.lineRange(line);
    const note = notes.define(token.meta?.label as string, context.lines.positionOf(at), context);
    this.#frames.push({ node: note, children: note.children });
  }

  #startDiv(div: OpenDiv): void {
    const { context } = this.buildContext;
    const argument = buildInlines(this.#next(), this.buildContext);
    if (this.#frames.length > LIMITS.nesting) {
      reportNesting(context, div.at);
      const written = paragraph(text(context.text.slice(div.at.offset, div.at.offset + div.at.length)));
      fillPositions([written], context.lines.positionOf(div.at));
      this.#top.children.push(written);
      return;
    }
    if (!div.isClosed) {
      const hint = `add a line with ${":".repeat(Math.min(div.fenceLength, 20))} where it should end`;
      context.fault("unclosed-div", "this div is never closed", div.at, hint);
    }
    const node = nodeForDiv(div, argument, context);
    this.#top.children.push(node);
    this.#frames.push({ node, children: node.children, div });
  }

  #endDiv(div: OpenDiv): void {
    const index = this.#frames.findLastIndex((frame) => frame.div === div);
    if (index < 0) return;
    const frames = this.#frames.slice(index);
    if (frames.every((frame) => frame.div)) while (this.#frames.length > index) this.#close();
    else
      for (const frame of frames.slice(
        0,
        frames.findIndex((frame) => !frame.div),
      ))
        frame.isEnding = true;
  }

  #endUnclosedDivs(): void {
    while (this.#top.div?.isClosed === false) this.#close();
  }

  #close(): void {
    const frame = this.#frames.pop() as Frame;
    const node = frame.node as Node & { children: Node[]; position: Position };
    node.children = this.#settled(frame);
    node.position = { start: node.position.start, end: this.#endOf(frame, node) };
    if (frame.div?.directive?.name === "figure") node.children = withFigureCaption(node.children);
    if (frame.div?.directive?.name === "list-table")
      node.children = withListAsTable(node.children, frame.div, this.buildContext.context);
    if (node.type === "div" && node.look === "tabs" && !frame.div?.directive) this.#cutIntoTabs(node);
    const { node: parent, children: siblings } = this.#top;
    const caption =
      frame.div?.classes.includes("title") && lacksCaption(parent, siblings) && captionFromTitleDiv(node as Div);
    if (!caption) return;
    siblings.pop();
    siblings.unshift(caption);
  }

  #cutIntoTabs(node: Div): void {
    node.children = tabsAtHeadings(node.children) as Block[];
    if (node.children.some((child) => child.type === "div" && child.look === "tab")) return;
    const message = "these tabs have no headings, so their content is shown plainly";
    this.buildContext.context.fault(
      "missing-title",
      message,
      rangeOf(node),
      "start each tab with a heading, such as ## Linux",
    );
  }

  #endOf({ div }: Frame, { position, children }: { position: Position; children: Node[] }): Position["end"] {
    const last = div?.endLine
      ? this.buildContext.context.blockPosition(div.at.offset, div.endLine)
      : children.at(-1)?.position;
    return last && (last.end.offset as number) > (position.end.offset as number) ? last.end : position.end;
  }

  #settled({ children }: Frame): Node[] {
    const { context } = this.buildContext;
    return context.dialect.rawHtml?.blocks(children, context) ?? compact(children);
  }
}

const lacksCaption = (node: Node | undefined, children: Node[]): node is Exhibit =>
  (node?.type === "example" || node?.type === "figure") && children[0]?.type !== "caption";

function containerFor(token: Token): Extract<Node, { children: unknown }> | undefined {
  switch (token.type) {
    case "blockquote_open": {
      const kind = token.meta?.kind as AdmonitionKind | undefined;
      return kind ? { type: "admonition", kind, children: [] } : { type: "blockquote", children: [] };
    }
    case "bullet_list_open":
      return { type: "list", ordered: false, spread: false, children: [] };
    case "ordered_list_open":
      return { type: "list", ordered: true, start: Number(token.attrGet("start") ?? 1), spread: false, children: [] };
    case "list_item_open":
      return { type: "listItem", checked: token.meta?.checked as boolean | undefined, spread: false, children: [] };
    case "table_open":
      return { type: "table", align: [], children: [] };
    case "tr_open":
      return { type: "tableRow", children: [] };
    case "dl_open":
      return { type: "definitionList", children: [] };
    case "dd_open":
      return { type: "description", spread: false, children: [] };
    default:
      return undefined;
  }
}
