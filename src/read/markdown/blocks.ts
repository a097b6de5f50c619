import type { Token } from "markdown-it";
import { LIMITS } from "../../limits.js";
import {
  type AdmonitionKind,
  type Alignment,
  anchor,
  type Block,
  type Code,
  type Heading,
  type Node,
  paragraph,
  type Range,
  type Span,
  text,
} from "../../tree/nodes.js";
import { lineOf } from "../../tree/text.js";
import { captionFromTitleDiv, type DivNode, isExhibit, nodeForDiv } from "./divs.js";
import { type Building, buildInlines } from "./inlines.js";
import type { Html } from "./raw-html.js";
import { divOf, type OpenDiv } from "./rules/div.js";
import { reportNesting } from "./rules/nesting.js";

/** A node that is still taking children. */
interface Frame {
  node?: Node;
  children: (Node | Html)[];
  div?: OpenDiv;
  /** Its closing fence stood in a list or a quote inside it, so it ends when that does. */
  isEnding?: boolean;
}

const TABLE_PARTS = new Set(["thead", "tbody"]);

/** Turns markdown-it's flat tokens into the tree. */
export class BlockBuilder {
  readonly #frames: Frame[] = [{ children: [] }];
  /** MyST's labels that wait for the next block. */
  #targets: Span[] = [];
  #index = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly building: Building,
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
  #inlineContent(): ReturnType<typeof buildInlines> {
    const children = buildInlines(this.#next(), this.building);
    this.#index++;
    return children;
  }

  #take(token: Token): void {
    if (token.type !== "heading_open" && token.type !== "target") this.#flushTargets();
    if (TABLE_PARTS.has(token.tag)) return;
    if (token.nesting < 0) {
      while (this.#top.div) this.#close();
      this.#close();
      while (this.#top.isEnding) this.#close();
    } else if (token.type === "target") this.#targets.push(anchor(token.meta?.id as string, token.meta?.at as Range));
    else if (token.type === "div_start") this.#startDiv(divOf(token));
    else if (token.type === "div_end") this.#endDiv(divOf(token));
    else if (token.type === "heading_open") this.#addHeading(token);
    else if (token.type === "footnote_reference_open") this.#startNote(token);
    else {
      const container = containerFor(token);
      const node = container ?? this.#leafFor(token);
      if (node?.type === "include") this.#endUnclosedDivs();
      if (node) this.#top.children.push(node);
      if (container) this.#frames.push({ node: container, children: container.children });
    }
  }

  #leafFor(token: Token): Node | Html | undefined {
    const { reading } = this.building;
    switch (token.type) {
      case "paragraph_open": {
        const isTight = token.hidden && !this.#top.div;
        const list = this.#frames.at(-2)?.node;
        if (!isTight && list?.type === "list" && !this.#top.div) list.spread = true;
        const children = this.#inlineContent();
        // A paragraph of comments alone leaves nothing.
        return children.length > 0 ? { type: "paragraph", isTight, children } : undefined;
      }
      case "th_open":
      case "td_open": {
        const table = this.#frames.at(-2)?.node;
        const align = token.attrGet("style")?.toString().replace("text-align:", "") ?? null;
        if (token.tag === "th" && table?.type === "table") table.align.push(align as Alignment);
        return { type: "tableCell", children: this.#inlineContent() };
      }
      case "dt_open": {
        const children = this.#inlineContent();
        const at = token.meta?.glossaryAt as Range | undefined;
        return { type: "term", children: at ? [{ type: "span", term: lineOf(children), at, children }] : children };
      }
      case "fence":
      case "code_block": {
        const code: Code = { type: "code", lang: languageOf(token.info), value: token.content.replace(/\n$/, "") };
        if (this.tokens[this.#index]?.type === "inline") code.caption = buildInlines(this.#next(), this.building);
        return code;
      }
      case "hr":
        return { type: "thematicBreak" };
      case "html_block":
        return { type: "html", value: token.content, at: reading.lineRange(token.map?.[0] ?? 0) };
      default:
        return token.meta?.node as Node;
    }
  }

  #addHeading(token: Token): void {
    const { reading } = this.building;
    const at = reading.lineRange(token.map?.[0] ?? 0);
    const id = token.meta?.id as string | undefined;
    if (token.meta?.unknownClass) {
      reading.fault("unknown-class", `a heading cannot have the class "${token.meta.unknownClass}"`, at, "remove it");
    }
    const children = [...this.#targets.splice(0), ...this.#inlineContent()];
    const { node } = this.#top;
    if (isExhibit(node) && !node.caption && (this.#top.div?.isClosed || node.children.length === 0)) {
      node.caption = id && node.id ? [anchor(id, at), ...children] : children;
      node.id ??= id;
      return;
    }
    this.#endUnclosedDivs();
    const heading: Heading = { type: "heading", depth: Number(token.tag.slice(1)), id, at, children };
    this.#top.children.push(heading);
  }

  #flushTargets(): void {
    if (this.#targets.length === 0) return;
    for (const { id, at } of this.#targets) this.#top.children.push({ type: "div", id, at, children: [] });
    this.#targets = [];
  }

  #startNote(token: Token): void {
    const { reading, notes } = this.building;
    const line = this.tokens[this.#index]?.map?.[0];
    const note = notes.define(
      token.meta?.label as string,
      line === undefined ? line : reading.lineRange(line),
      reading,
    );
    this.#frames.push({ node: note, children: note.children });
  }

  #startDiv(div: OpenDiv): void {
    const { reading } = this.building;
    const argument = buildInlines(this.#next(), this.building);
    if (this.#frames.length > LIMITS.nesting) {
      reportNesting(reading, div.at);
      this.#top.children.push(paragraph(text(reading.text.slice(div.at.offset, div.at.offset + div.at.length))));
      return;
    }
    if (!div.isClosed) {
      const hint = `add a line with ${":".repeat(Math.min(div.fenceLength, 20))} where it should end`;
      reading.fault("unclosed-div", "this div is never closed", div.at, hint);
    }
    const node = nodeForDiv(div, argument, reading);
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
    const node = frame.node as { children: Node[] };
    node.children = this.#settled(frame);
    const parent = this.#top.node;
    if (!frame.div?.classes.includes("title") || !isExhibit(parent) || parent.caption) return;
    parent.caption = captionFromTitleDiv(node as DivNode);
    if (parent.caption) this.#top.children.pop();
  }

  #settled({ children }: Frame): Node[] {
    const { rawHtml, reading } = this.building;
    return rawHtml ? rawHtml.blocks(children, reading) : (children as Node[]);
  }
}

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
      return { type: "listItem", checked: token.meta?.checked as boolean | undefined, children: [] };
    case "table_open":
      return { type: "table", align: [], children: [] };
    case "tr_open":
      return { type: "tableRow", children: [] };
    case "dl_open":
      return { type: "definitionList", children: [] };
    case "dd_open":
      return { type: "description", children: [] };
    default:
      return undefined;
  }
}

/** The first word of a fence's info, also in pandoc's form `{.nix}`. */
const languageOf = (info: string): string | undefined => /^(?:\{\s*(?:#\S+\s+)?\.?)?([^\s{}#][^\s{}]*)/.exec(info)?.[1];
