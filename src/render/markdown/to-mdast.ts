import type * as mdast from "mdast";
import {
  type Block,
  type Captioned,
  type DefinitionList,
  headingDepth,
  type Inline,
  inlineCode,
  type Node,
  partsOf,
  text,
} from "../../model/nodes.js";
import type { Resolution } from "../../model/resolution.js";
import { isInline } from "../../model/text.js";

export const ADMONITION_STYLES = ["plain", "gfm", "pandoc"] as const;
export type AdmonitionStyle = (typeof ADMONITION_STYLES)[number];

/** docbuild's own dialect, or CommonMark with admonitions in one of three styles. */
export type Flavour = "dialect" | AdmonitionStyle;

/** Nodes that mdast lacks. `index.ts` has their handlers. */
export interface Fenced {
  type: "fenced";
  attributes: string;
  children: mdast.RootContent[];
}

export interface DefinitionItem {
  type: "definitionItem";
  children: mdast.RootContent[];
}

export interface Bracketed {
  type: "bracketed";
  attributes: string;
  children: mdast.PhrasingContent[];
}

/** Written as it is. Unlike `html`, it does not make the library join the line before it. */
export interface Verbatim {
  type: "verbatim";
  value: string;
}

declare module "mdast" {
  interface RootContentMap {
    fenced: Fenced;
    definitionItem: DefinitionItem;
    bracketed: Bracketed;
    verbatim: Verbatim;
  }
  interface PhrasingContentMap {
    bracketed: Bracketed;
    verbatim: Verbatim;
  }
}

const verbatim = (value: string): Verbatim => ({ type: "verbatim", value });
const line = (...children: mdast.PhrasingContent[]): mdast.Paragraph => ({ type: "paragraph", children });
const HEADING_ID = /^[\p{L}\p{N}\p{M}_.-]+$/u;

/** A heading or a term cannot break. */
function onOneLine(nodes: mdast.PhrasingContent[]): mdast.PhrasingContent[] {
  return nodes.map((node) => {
    if (node.type === "text") return text(node.value.replaceAll("\n", " "));
    return "children" in node ? ({ ...node, children: onOneLine(node.children as typeof nodes) } as typeof node) : node;
  });
}

/** Turns our tree into the mdast that means the same in one flavour of Markdown. */
export class MdastMaker {
  constructor(
    private readonly flavour: Flavour,
    private readonly resolution: Resolution,
    /** Added to the depth of headings. */
    private readonly level: number,
  ) {}

  blocks(blocks: readonly Block[]): mdast.RootContent[] {
    return blocks.flatMap((block) => this.#block(block));
  }

  inlines(nodes: readonly Node[]): mdast.PhrasingContent[] {
    return (nodes as Inline[]).flatMap((node) => this.#inline(node));
  }

  #content(blocks: readonly Block[]): mdast.BlockContent[] {
    return this.blocks(blocks) as mdast.BlockContent[];
  }

  #block(block: Block): mdast.RootContent | mdast.RootContent[] {
    switch (block.type) {
      case "paragraph":
        return line(...this.inlines(block.children));
      case "heading":
        return this.#heading(this.resolution.depthOf(block) + this.level, block.children, this.resolution.idOf(block));
      case "code":
        return { type: "code", lang: block.lang, value: block.value };
      case "math":
        return { type: "code", lang: "math", value: block.value };
      case "html":
        return block;
      case "blockquote":
        return { type: "blockquote", children: this.#content(block.children) };
      case "thematicBreak":
        return block;
      case "list": {
        const children = block.children.map(({ checked, children }): mdast.ListItem => {
          const content = this.#content(children);
          const [first] = content;
          if (typeof checked === "boolean" && first?.type === "paragraph")
            first.children.unshift(verbatim(checked ? "[x] " : "[ ] "));
          return {
            type: "listItem",
            spread: block.spread || content.some((child, index) => index > 0 && child.type !== "list"),
            children: content,
          };
        });
        return { ...block, children };
      }
      case "table": {
        const cellsOf = (cells: { children: Inline[] }[]): mdast.TableCell[] =>
          cells.map((cell) => ({ type: "tableCell", children: this.inlines(cell.children) }));
        return {
          type: "table",
          align: block.align,
          children: block.children.map((row) => ({ type: "tableRow", children: cellsOf(row.children) })),
        };
      }
      case "definitionList":
        return this.#definitions(block);
      case "admonition":
      case "example":
      case "figure":
      case "div":
        if (block.type === "div" && block.look === "listing") {
          const { caption = [], blocks } = partsOf(block);
          return [line(...this.inlines(caption)), ...this.blocks(blocks)];
        }
        return this.flavour === "dialect" ? this.#fenced(block) : this.#titled(block);
      case "footnotes":
        return block.children.map((note) => ({
          type: "footnoteDefinition",
          identifier: this.resolution.idOf(note) ?? note.identifier,
          children: this.#content(note.children),
        }));
      case "htmlElement":
        return block.children.flatMap((child) =>
          isInline(child) ? line(...this.inlines([child])) : this.#block(child),
        );
      case "include":
        return {
          type: "code",
          lang: "{=include=}",
          meta: block.words.join(" "),
          value: block.lines.map(({ text }) => text).join("\n"),
        };
      case "toctree":
        return [];
    }
  }

  #heading(depth: number, title: readonly Inline[], id?: string): mdast.Heading {
    const children = onOneLine(this.inlines(title));
    if (id && this.flavour === "dialect" && HEADING_ID.test(id)) children.push(verbatim(` {#${id}}`));
    else if (id) children.unshift(...this.inlines([{ type: "span", id, children: [] }]));
    return { type: "heading", depth: headingDepth(depth), children };
  }

  #definitions({ children: parts }: DefinitionList): mdast.RootContent | mdast.RootContent[] {
    const termOf = (nodes: Inline[]): mdast.PhrasingContent[] => onOneLine(this.inlines(nodes));
    if (this.flavour === "dialect") {
      return parts.map((part) =>
        part.type === "term"
          ? line(...termOf(part.children))
          : { type: "definitionItem", children: this.blocks(part.children) },
      );
    }
    const items: mdast.ListItem[] = [];
    for (const part of parts) {
      if (part.type === "term")
        items.push({
          type: "listItem",
          spread: true,
          children: [line({ type: "emphasis", children: termOf(part.children) })],
        });
      else {
        if (items.length === 0) items.push({ type: "listItem", spread: true, children: [] });
        items.at(-1)?.children.push(...this.#content(part.children));
      }
    }
    return { type: "list", spread: true, children: items };
  }

  #fenced(block: Captioned): Fenced {
    const { type, id } = block;
    const { caption, blocks: children } = partsOf(block);
    const name = block.type === "admonition" ? block.kind : type === "div" ? undefined : type;
    const attributes = [name && `.${name}`, id && `#${id}`].filter(Boolean).join(" ");
    const isExhibit = type === "example" || type === "figure";
    const title = !caption
      ? []
      : [isExhibit ? this.#heading(1, caption) : line({ type: "strong", children: this.inlines(caption) })];
    return { type: "fenced", attributes, children: [...title, ...this.blocks(children)] };
  }

  #titled(block: Captioned): mdast.RootContent | mdast.RootContent[] {
    const id = this.resolution.idOf(block);
    const { caption, blocks } = partsOf(block);
    const prefix =
      block.type === "example" || block.type === "figure" ? [text(`${this.resolution.nameOf(block)}. `)] : [];
    const title = [
      ...this.inlines(id ? [{ type: "span", id, children: [] }] : []),
      ...(caption ? this.inlines([{ type: "strong", children: [...prefix, ...caption] }]) : []),
    ];
    const content = [...(title.length > 0 ? [line(...title)] : []), ...this.#content(blocks)];
    if (block.type !== "admonition") return content;
    if (this.flavour === "pandoc") return { type: "fenced", attributes: `.${block.kind}`, children: content };
    const isGithub = this.flavour === "gfm";
    const mark: mdast.PhrasingContent = isGithub
      ? verbatim(`[!${block.kind.toUpperCase()}]`)
      : { type: "strong", children: [text(`${this.resolution.words[block.kind]}:`)] };
    const [first] = content;
    if (first?.type === "paragraph") first.children.unshift(mark, text(isGithub ? "\n" : " "));
    else content.unshift(line(mark));
    return isGithub ? { type: "blockquote", children: content } : content;
  }

  #inline(node: Inline): mdast.PhrasingContent | mdast.PhrasingContent[] {
    const { resolution } = this;
    const isDialect = this.flavour === "dialect";
    switch (node.type) {
      case "text":
      case "inlineCode":
      case "html":
      case "break":
        return node;
      case "inlineMath":
        return [verbatim("$"), inlineCode(node.value), verbatim("$")];
      case "emphasis":
      case "strong":
      case "delete":
        return node.children.length > 0 ? { type: node.type, children: this.inlines(node.children) } : [];
      case "phrase":
        return this.inlines(resolution.contentOf(node));
      case "link": {
        const children = this.inlines(resolution.contentOf(node));
        return resolution.leadOf(node).isDead
          ? children
          : { type: "link", url: resolution.urlOf(node), title: node.title, children };
      }
      case "image":
        return { type: "image", url: resolution.urlOf(node), alt: node.alt, title: node.title };
      case "span": {
        const id = resolution.idOf(node);
        const attributes = [id && `#${id}`, node.isKey && ".keycap"].filter(Boolean).join(" ");
        if (isDialect && attributes) return { type: "bracketed", attributes, children: this.inlines(node.children) };
        const anchor = id
          ? [verbatim(`<a id="${id.replace(/[&"<>]/g, (mark) => `&#${mark.charCodeAt(0)};`)}"></a>`)]
          : [];
        return [...anchor, ...this.inlines(node.children)];
      }
      case "role": {
        const code = inlineCode(node.value);
        if (isDialect) return [verbatim(`{${node.name}}`), code];
        const { url } = resolution.leadOf(node);
        return url ? { type: "link", url, children: [code] } : code;
      }
      case "footnoteReference":
        return { type: "footnoteReference", identifier: resolution.leadOf(node).address?.id ?? node.identifier };
      case "htmlElement":
        return this.inlines(node.children);
    }
  }
}
