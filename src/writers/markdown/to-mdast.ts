import type * as mdast from "mdast";
import { element } from "../../core/html/hast.js";
import { printOwnHast } from "../../core/html/print.js";
import {
  anchor,
  type Block,
  type Captioned,
  type DefinitionList,
  type HtmlElement,
  headingDepth,
  type Inline,
  inlineCode,
  type Node,
  partsOf,
  text,
} from "../../core/model/nodes.js";
import type { Resolution } from "../../core/model/resolution.js";
import { isInline, textOf } from "../../core/model/text.js";

export const ADMONITION_STYLES = ["plain", "gfm", "pandoc"] as const;
export type AdmonitionStyle = (typeof ADMONITION_STYLES)[number];

/** docbuild's own dialect, a document for GitHub's site, or CommonMark with admonitions in one of three styles. */
export type Flavour = "dialect" | "github" | AdmonitionStyle;

/** Nodes that mdast lacks. `write.ts` has their handlers. */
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

/**
 * Text that is written unescaped. Unlike an `html` node, it does not make the serialiser join it to the line before.
 */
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
const asEntity = (mark: string): string => `&#${mark.charCodeAt(0)};`;
const HEADING_ID = /^[\p{L}\p{N}\p{M}_.-]+$/u;

const BLOCK_TAGS =
  /^(blockquote|caption|d[dlt]|details|div|fig\w+|h[1-6r]|li|[ou]l|p|pre|section|summary|table|t[dhr]|tbody|tfoot|thead)$/;

const isPhrasing = (node: Node): boolean =>
  node.type === "htmlElement" ? !BLOCK_TAGS.test(node.tagName) && node.children.every(isPhrasing) : isInline(node);

/** Replaces line breaks by spaces, since a heading or a term must stay on one line. */
function onOneLine(nodes: mdast.PhrasingContent[]): mdast.PhrasingContent[] {
  return nodes.map((node) => {
    if (node.type === "text") return text(node.value.replaceAll("\n", " "));
    return "children" in node ? ({ ...node, children: onOneLine(node.children as typeof nodes) } as typeof node) : node;
  });
}

/** Turns our tree into the mdast that means the same in one flavour of Markdown. */
export class MdastMaker {
  /** How many lists, quotes and the like are open. GitHub shows an alert only outside them all. */
  #nesting = 0;
  #isInLink = false;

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
    this.#nesting++;
    const content = this.blocks(blocks) as mdast.BlockContent[];
    this.#nesting--;
    return content;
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
          const id = this.flavour === "github" ? this.resolution.idOf(block) : undefined;
          return [line(...this.inlines(id ? [anchor(id), ...caption] : caption)), ...this.blocks(blocks)];
        }
        return this.flavour === "dialect" ? this.#fenced(block) : this.#titled(block);
      case "footnotes":
        return block.children.map((note) => ({
          type: "footnoteDefinition",
          identifier: this.resolution.idOf(note) ?? note.identifier,
          children: this.#content(note.children),
        }));
      case "htmlElement":
        if (this.flavour === "github") return this.#htmlBlock(block);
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

  /** Writes an HTML element as tags around Markdown, which GitHub renders. The tags have already been sanitised. */
  #htmlBlock(block: HtmlElement): mdast.RootContent[] {
    if (block.tagName === "pre") return [{ type: "code", value: textOf(block.children, this.resolution).trimEnd() }];
    if (isPhrasing(block)) return [line(...this.inlines([block]))];
    const blocks: Block[] = [];
    const runs: Inline[][] = [];
    let run: Inline[] | undefined;
    for (const child of block.children) {
      if (!isPhrasing(child)) {
        blocks.push(child as Block);
        run = undefined;
      } else if (run) run.push(child as Inline);
      else if (child.type !== "text" || child.value.trim()) {
        run = [child as Inline];
        runs.push(run);
        blocks.push({ type: "paragraph", children: run });
      }
    }
    for (const some of runs) dropLayout(some);
    // Write `<p>` as `<div>`, since a `<p>` cannot hold Markdown's paragraphs and would lose its alignment.
    const [opening, closing] = this.#tagsOf(block.tagName === "p" ? { ...block, tagName: "div" } : block);
    return [opening, ...this.#content(blocks), closing].filter((node) => node !== undefined);
  }

  #tagsOf(node: HtmlElement): Verbatim[] {
    const { url: srcSet, isDead } = this.resolution.resolvedLinkOf(node);
    const properties = { ...node.properties, ...(srcSet && { srcSet }) };
    // In an attribute, a line break could end the paragraph, and a bar would end a table's cell.
    const tags = isDead ? "" : printOwnHast([element(node.tagName, properties)]).replace(/[\n|]/g, asEntity);
    return tags.split(/(?=<\/)/).map(verbatim);
  }

  #heading(depth: number, title: readonly Inline[], id?: string): mdast.Heading {
    const children = onOneLine(this.inlines(title));
    if (id && this.flavour === "dialect" && HEADING_ID.test(id)) children.push(verbatim(` {#${id}}`));
    else if (id) children.unshift(...this.inlines([anchor(id)]));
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
      ...this.inlines(id ? [anchor(id)] : []),
      ...(caption ? this.inlines([{ type: "strong", children: [...prefix, ...caption] }]) : []),
    ];
    const inner = block.type === "admonition" ? this.#content(blocks) : (this.blocks(blocks) as mdast.BlockContent[]);
    const content = [...(title.length > 0 ? [line(...title)] : []), ...inner];
    if (block.type !== "admonition") return content;
    if (this.flavour === "pandoc") return { type: "fenced", attributes: `.${block.kind}`, children: content };
    const isAlert = this.flavour === "gfm" || (this.flavour === "github" && this.#nesting === 0);
    const mark: mdast.PhrasingContent = isAlert
      ? verbatim(`[!${block.kind.toUpperCase()}]`)
      : { type: "strong", children: [text(`${this.resolution.words[block.kind]}:`)] };
    const [first] = content;
    if (first?.type === "paragraph") first.children.unshift(mark, text(isAlert ? "\n" : " "));
    else content.unshift(line(mark));
    return this.flavour === "plain" ? content : { type: "blockquote", children: content };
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
        if (this.#isInLink || resolution.resolvedLinkOf(node).isDead) return this.inlines(resolution.contentOf(node));
        this.#isInLink = true;
        const children = this.inlines(resolution.contentOf(node));
        this.#isInLink = false;
        return { type: "link", url: resolution.urlOf(node), title: node.title, children };
      }
      case "image":
        return { type: "image", url: resolution.urlOf(node), alt: node.alt, title: node.title };
      case "span": {
        const id = resolution.idOf(node);
        const attributes = [id && `#${id}`, node.isKey && ".keycap"].filter(Boolean).join(" ");
        if (isDialect && attributes) return { type: "bracketed", attributes, children: this.inlines(node.children) };
        const mark = id ? [verbatim(`<a id="${id.replace(/[&"<>|]/g, asEntity)}"></a>`)] : [];
        return [...mark, ...this.inlines(node.children)];
      }
      case "role": {
        const code = inlineCode(node.value);
        if (isDialect) return [verbatim(`{${node.name}}`), code];
        const { url } = resolution.resolvedLinkOf(node);
        return url && !this.#isInLink ? { type: "link", url, children: [code] } : code;
      }
      case "footnoteReference":
        return {
          type: "footnoteReference",
          identifier: resolution.resolvedLinkOf(node).address?.id ?? node.identifier,
        };
      case "htmlElement": {
        const [opening, closing] = this.flavour === "github" ? this.#tagsOf(node) : [];
        return [opening, ...this.inlines(node.children), closing].filter((part) => part !== undefined);
      }
    }
  }
}

/** Collapses the white space that only indents HTML, which the serialiser would write as entities. */
function dropLayout(run: Inline[]): void {
  for (const [index, node] of run.entries()) {
    if (node.type !== "text") continue;
    const value = node.value.replace(/[ \t\n]+/g, " ");
    const started = index === 0 ? value.trimStart() : value;
    run[index] = text(index === run.length - 1 ? started.trimEnd() : started);
  }
}
