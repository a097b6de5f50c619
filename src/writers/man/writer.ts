import { isOneOf, joinLines } from "../../core/common/strings.js";
import {
  type Block,
  type Captioned,
  type Inline,
  inlineCode,
  partsOf,
  phrase,
  ROLES,
  type Table,
  text,
} from "../../core/model/nodes.js";
import type { Resolution } from "../../core/model/resolution.js";
import { isInline, withoutTags } from "../../core/model/text.js";
import { escapeRoff, hanging, indented, spaced } from "./roff.js";

type Font = "R" | "B" | "I";

/** Writes the texts of one option as roff. A terminal cannot follow links, so they become numbered notes. */
export class ManWriter {
  /** The URLs of the links so far. */
  readonly links: string[] = [];
  /** Whether inline code gets quotation marks. Defaults and examples need none. */
  quotesCode = true;

  constructor(private readonly resolution: Resolution) {}

  blocks(blocks: readonly Block[]): string[] {
    return spaced(blocks.map((block) => this.#block(block)));
  }

  /** Inline content as filled lines. */
  lines(nodes: readonly Inline[], font: Font = "R"): string[] {
    const text = font === "R" ? this.#inlines(nodes, font) : this.#in(font, this.#inlines(nodes, font), "R");
    // A line that starts with a space, or an empty one, would break the paragraph.
    return text
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
  }

  listing(code: string): string[] {
    return indented([
      ".nf",
      ...escapeRoff(code)
        .split("\n")
        .map((line) => line || "\\&"),
      ".fi",
    ]);
  }

  #titled(title: string[], blocks: readonly Block[]): string[] {
    return indented([...title, ...(title.length > 0 && blocks.length > 0 ? [".br"] : []), ...this.blocks(blocks)]);
  }

  #block(block: Block): string[] {
    switch (block.type) {
      case "paragraph":
        return this.lines(block.children);
      case "heading":
        return this.lines(block.children, "B");
      case "code":
      case "math":
        return this.listing(block.value);
      case "blockquote":
        return indented(this.blocks(block.children));
      case "thematicBreak":
        return ["* * *"];
      case "list": {
        const { ordered, spread, children } = block;
        const start = block.start ?? 1;
        const width = ordered ? String(start + children.length - 1).length + 3 : 4;
        const items = children.map(({ checked, children }, index) => {
          const mark = typeof checked === "boolean" ? (checked ? "[x]" : "[ ]") : ordered ? `${start + index}.` : "•";
          return hanging(mark, this.blocks(children), width);
        });
        return spread ? spaced(items) : items.flat();
      }
      case "table":
        return this.#table(block);
      case "definitionList":
        return block.children.flatMap((part, index) =>
          part.type === "term"
            ? [...(index > 0 ? [".sp"] : []), ...this.lines(part.children)]
            : indented(this.blocks(part.children)),
        );
      case "admonition":
      case "example":
      case "figure":
      case "div":
        return this.#captioned(block);
      case "html":
        return this.lines([block]);
      case "footnotes":
        return spaced(block.children.map(({ number, children }) => hanging(`(${number})`, this.blocks(children), 5)));
      case "htmlElement":
        return spaced(block.children.map((child) => (isInline(child) ? this.lines([child]) : this.#block(child))));
      case "include":
      case "toctree":
        return [];
    }
  }

  #captioned(block: Captioned): string[] {
    const { caption, blocks } = partsOf(block);
    if (block.type === "admonition") return this.#titled(this.lines(caption ?? [phrase(block.kind)], "B"), blocks);
    if (block.type !== "div")
      return this.#titled(
        caption ? this.lines([text(`${this.resolution.nameOf(block)}. `), ...caption], "B") : [],
        blocks,
      );
    if (block.look === "listing") return [...this.lines(caption ?? [], "I"), ...this.blocks(blocks)];
    return caption ? this.#titled(this.lines(caption, "B"), blocks) : this.blocks(blocks);
  }

  /** Writes a table as one "header: value" record for each row, which needs no tbl and fits any terminal. */
  #table({ children: [head, ...rows] }: Table): string[] {
    const names = head?.children.map((cell) => this.lines(cell.children, "I").join(" ")) ?? [];
    const records = rows.map(({ children }) =>
      children.flatMap((cell, column) => [
        ...(column > 0 ? [".br"] : []),
        ...(names[column] ? [`${names[column]}:`] : []),
        ...this.lines(cell.children),
      ]),
    );
    return indented(rows.length > 0 ? spaced(records) : names.filter(Boolean));
  }

  #in(font: Font, text: string, outer: Font): string {
    return `\\f${font}${text}\\f${outer}`;
  }

  #inlines(nodes: readonly Inline[], font: Font): string {
    return nodes.map((node) => this.#inline(node, font)).join("");
  }

  #inline(node: Inline, font: Font): string {
    const plain = (text: string): string => escapeRoff(joinLines(text));
    switch (node.type) {
      case "text":
        return plain(node.value);
      case "inlineCode":
        return this.#in("R", this.quotesCode ? `\\(oq${plain(node.value)}\\(cq` : plain(node.value), font);
      case "inlineMath":
        return this.#in("I", plain(node.value), font);
      case "emphasis":
        return this.#in("I", this.#inlines(node.children, "I"), font);
      case "strong":
        return this.#in("B", this.#inlines(node.children, "B"), font);
      case "delete":
        return `[deleted: ${this.#inlines(node.children, font)}]`;
      case "break":
        return "\n.br\n";
      case "link":
        return (
          this.#in("B", this.#inlines(this.resolution.contentOf(node), "B"), "R") +
          (this.resolution.resolvedLinkOf(node).isDead ? "" : this.#noteFor(this.resolution.urlOf(node))) +
          `\\f${font}`
        );
      case "phrase":
        return this.#inlines(this.resolution.contentOf(node), font);
      case "html":
        return plain(withoutTags(node));
      case "image":
        return plain(node.alt || "image") + this.#noteFor(this.resolution.urlOf(node));
      case "span":
        return node.isKey ? this.#in("B", this.#inlines(node.children, "B"), font) : this.#inlines(node.children, font);
      case "role": {
        if (!isOneOf(ROLES, node.name)) return this.#inline(inlineCode(node.value), font);
        const [, page, section] = (node.name === "manpage" && /^(.+)(\([^()]*\))$/.exec(node.value)) || [];
        if (page && section) return `${this.#in("B", plain(page), "R")}${plain(section)}\\f${font}`;
        return this.#in(node.name === "file" || node.name === "var" ? "I" : "B", plain(node.value), font);
      }
      case "footnoteReference":
        return `(${node.number})`;
      case "htmlElement":
        return this.#inlines(node.children as Inline[], font);
    }
  }

  #noteFor(url: string): string {
    return `[${this.links.includes(url) ? this.links.indexOf(url) + 1 : this.links.push(url)}]`;
  }
}
