import { isOneOf, joinLines } from "../../core/common/strings.js";
import {
  type Block,
  type Captioned,
  headingDepth,
  type Inline,
  type List,
  partsOf,
  ROLES,
} from "../../core/model/nodes.js";
import type { Resolution } from "../../core/model/resolution.js";
import { isInline, withoutTags } from "../../core/model/text.js";

/** Whatever could be markup, a macro, an attribute, a bare link or one of the typographic replacements. */
const MARKUP =
  /[&<>[\]{}*`^~+#\\|'@]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\S)|-(?=-)|\.(?=\.\.)|\((?=\(|(?:c|r|tm)\))|"(?=$)/gi;

export const escapeAsciidoc = (text: string): string =>
  joinLines(text)
    .replace(MARKUP, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/(?<=;);/g, "&#59;");

/** Prefixes a line with `{empty}` unless it starts with a plain word, so that AsciiDoc reads it as a paragraph. */
const asLine = (text: string): string => (/^[A-Za-z][a-z]*[ ,]/.test(text) ? text : `{empty}${text}`);

export function linkMacro(url: string, text: string, macro = "link"): string {
  return `${macro}:++${url.replace(/[\s[\]"<>]|\+(?=\+|$)/g, encodeURIComponent)}++[${text.replaceAll("=", "&#61;")}]`;
}

export function listingBlock(code: string, lang: string | null | undefined): string {
  const fence = "-".repeat((code.match(/-{4,}/g) ?? []).reduce((most, { length }) => Math.max(most, length + 1), 4));
  // Escape preprocessor directives, which AsciiDoc obeys even in a listing. `subs` keeps a trailing <1> from being a
  // callout.
  const guarded = code.replace(/^(?=(?:include|ifdef|ifndef|ifeval|endif)::.*\[.*\]\s*$)/gm, "\\");
  const attributes = [
    ...(lang && /^[\w+-]+$/.test(lang) ? ["source", lang] : []),
    ...(/<(?:!--)?(?:\d+|\.)(?:--)?>/.test(code) ? ["subs=specialchars"] : []),
  ];
  return `${attributes.length > 0 ? `[${attributes}]\n` : ""}${fence}\n${guarded}\n${fence}`;
}

const anchorMacro = (id: string | undefined): string =>
  id && /^[\p{L}_][\p{L}\p{N}_.-]*$/u.test(id) ? `pass:[<a id="${id}"></a>]` : "";

/** How deep a block stands: delimiters and list markers grow with it. */
interface Depth {
  blocks: number;
  lists: number;
  /** Whether an open block (`--`) is around this one, since those cannot nest. */
  isInOpenBlock?: boolean;
}

/** The deepest list level that AsciiDoc has a marker for. */
const DEEPEST_LIST = 5;

/** Escapes text, and turns its bare URLs into links as AsciiDoc would. */
const withBareLinks = (text: string): string =>
  text
    .split(/(?<![\w/])(https?:\/\/[^\s<>[\]{}"“”‘’]*[\w/=])/)
    .map((part, index) => (index % 2 === 0 ? escapeAsciidoc(part) : `${linkMacro(part, escapeAsciidoc(part))}{empty}`))
    .join("");

export class AsciidocWriter {
  constructor(private readonly resolution: Resolution) {}

  blocks(blocks: readonly Block[], depth: Depth = { blocks: 0, lists: 0 }): string {
    return blocks
      .map((block) => this.#block(block, depth))
      .filter(Boolean)
      .join("\n\n");
  }

  #block(block: Block, depth: Depth): string {
    switch (block.type) {
      case "paragraph":
        return asLine(this.#inlines(block.children));
      case "html":
        return asLine(this.#inlines([block]));
      case "heading": {
        const marks = "=".repeat(headingDepth(this.resolution.depthOf(block) + 2));
        return `[discrete]\n${marks} ${anchorMacro(this.resolution.idOf(block))}${this.#inlines(block.children)}`;
      }
      case "code":
        return listingBlock(block.value, block.lang);
      case "math":
        // Write a formula as a listing, since a passthrough block would let raw HTML through.
        return listingBlock(block.value, "latex");
      case "blockquote":
        return this.#delimited("[quote]", "_", "", block.children, depth);
      case "thematicBreak":
        return "'''";
      case "list":
        return this.#list(block, depth);
      case "table": {
        const rows = block.children.map((row) =>
          row.children.map((cell) => `| ${this.#inlines(cell.children)}`).join(" "),
        );
        return `[%header,cols=${block.children[0]?.children.length ?? 1}*]\n|===\n${rows.join("\n")}\n|===`;
      }
      case "definitionList": {
        const parts = block.children.map((part, index) => {
          // A colon that ends a term would become part of its marker.
          if (part.type === "term") return `\n${asLine(this.#inlines(part.children)).replace(/:$/, "&#58;")}::`;
          return `${block.children[index - 1]?.type === "term" ? " " : "\n+\n"}${this.#item(part.children, depth)}`;
        });
        return `[]${parts.join("")}`;
      }
      case "admonition":
      case "example":
      case "figure":
      case "div":
        return this.#captioned(block, depth);
      case "footnotes":
        return block.children
          .map(({ number, children }) => this.#delimited("[sidebar]", "*", `(${number})`, children, depth))
          .join("\n\n");
      case "htmlElement":
        return block.children
          .map((child) => (isInline(child) ? asLine(this.#inlines([child])) : this.#block(child, depth)))
          .join("\n\n");
      case "include":
      case "toctree":
        return "";
    }
  }

  #captioned(block: Captioned, depth: Depth): string {
    const { caption, blocks } = partsOf(block);
    const title = this.#inlines(caption ?? []);
    const id = this.resolution.idOf(block);
    if (block.type === "admonition")
      return this.#delimited(`[${block.kind.toUpperCase()}]`, "=", title, blocks, depth, id);
    if (block.type !== "div") {
      const numbered = caption ? `${this.resolution.nameOf(block)}. ${title}` : "";
      return this.#delimited('[caption=""]', "=", numbered, blocks, depth, id);
    }
    if (block.look === "listing") return `.${asLine(title)}\n${this.blocks(blocks, depth)}`;
    return this.#delimited("[sidebar]", "*", title, blocks, depth, id);
  }

  #delimited(style: string, mark: string, title: string, blocks: readonly Block[], depth: Depth, id?: string): string {
    const fence = mark.repeat(4 + depth.blocks);
    const content = this.blocks(blocks, { ...depth, blocks: depth.blocks + 1, lists: 0 });
    return `${title ? `.${asLine(title)}\n` : ""}${style}\n${fence}\n${anchorMacro(id)}${anchorMacro(id) && "\n\n"}${content}\n${fence}`;
  }

  #list({ ordered, start, children }: List, depth: Depth): string {
    const marker = (ordered ? "." : "*").repeat(depth.lists + 1);
    const items = children.map(({ checked, children }) => {
      const box = typeof checked === "boolean" ? (checked ? "[x] " : "[ ] ") : "";
      return `${marker} ${box}${this.#item(children, depth)}`;
    });
    // The attribute line, even if empty, keeps this list from joining the one before.
    return `[${ordered && (start ?? 1) !== 1 ? `start=${start}` : ""}]\n${items.join("\n")}`;
  }

  /** An item starts with a line of text, and its other blocks are attached by `+`. */
  #item(blocks: readonly Block[], depth: Depth): string {
    const inner = { ...depth, lists: depth.lists + 1 };
    const parts = blocks.map((block, index) => {
      // Enclose a nested list that would absorb what follows it. A definition list even absorbs what follows the outer
      // list.
      const isLast = index === blocks.length - 1;
      const mustEnd =
        block.type === "definitionList" || (block.type === "list" && (!isLast || inner.lists === DEEPEST_LIST));
      const written = mustEnd ? this.#enclosed(block, depth) : this.#block(block, inner);
      if (index === 0 && block.type === "paragraph") return written;
      return `${index === 0 ? "{empty}" : ""}\n+\n${written}`;
    });
    return parts.join("") || "{empty}";
  }

  #enclosed(list: Block, depth: Depth): string {
    if (depth.isInOpenBlock) return this.#delimited("[example]", "=", "", [list], depth);
    return `--\n${this.#block(list, { ...depth, lists: 0, isInOpenBlock: true })}\n--`;
  }

  #inlines(nodes: readonly Inline[], isInLink = false): string {
    return nodes.map((node) => this.#inline(node, isInLink)).join("");
  }

  #inline(node: Inline, isInLink: boolean): string {
    const { resolution } = this;
    const inner = (children: readonly Inline[]): string => this.#inlines(children, isInLink || node.type === "link");
    const code = (value: string): string => `\`\`${escapeAsciidoc(value)}\`\``;
    switch (node.type) {
      case "text":
        return isInLink ? escapeAsciidoc(node.value) : withBareLinks(node.value);
      case "html":
        return escapeAsciidoc(withoutTags(node));
      case "inlineCode":
      case "inlineMath":
        return code(node.value);
      case "emphasis":
        return `__${inner(node.children)}__`;
      case "strong":
        return `**${inner(node.children)}**`;
      case "delete":
        return `[.line-through]##${inner(node.children)}##`;
      case "break":
        return " +\n{empty}";
      case "phrase":
        return inner(resolution.contentOf(node));
      case "link": {
        const content = inner(resolution.contentOf(node));
        return resolution.resolvedLinkOf(node).isDead
          ? content
          : `${linkMacro(resolution.urlOf(node), content)}{empty}`;
      }
      case "image":
        return linkMacro(
          resolution.urlOf(node),
          `"${escapeAsciidoc(node.alt ?? "").replaceAll('"', "&#34;")}"`,
          "image",
        );
      case "span":
        return (
          anchorMacro(resolution.idOf(node)) +
          (node.isKey ? `[.keycap]**${inner(node.children)}**` : inner(node.children))
        );
      case "role": {
        const { url } = resolution.resolvedLinkOf(node);
        if (url) return `${linkMacro(url, escapeAsciidoc(node.value))}{empty}`;
        return (isOneOf(ROLES, node.name) ? `[.${node.name}]` : "") + code(node.value);
      }
      case "footnoteReference":
        return `^(${node.number})^`;
      case "htmlElement":
        return inner(node.children as Inline[]);
    }
  }
}
