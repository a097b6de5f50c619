import type { Point } from "unist";
import type { Fault } from "../../core/diagnostics/collector.js";
import { DerivedText, type FileOrigin, type TextOrigin } from "../../core/diagnostics/origin.js";
import {
  type Block,
  blocksIn,
  type Code,
  type Description,
  type Inline,
  inlineCode,
  type Parsed,
  phrase,
  type Term,
  text,
} from "../../core/model/nodes.js";
import { AS_WRITTEN } from "../../core/model/resolution.js";
import { lineOf } from "../../core/model/text.js";
import { walk } from "../../core/model/walk.js";
import type { Token } from "../../nix/lexer.js";
import type { Parameter } from "../../nix/syntax.js";

interface CommentLine {
  text: string;
  offset: number;
}

export type ParseMarkdown = (markdown: TextOrigin) => Promise<Parsed>;

const isBlock = ({ text }: Token): boolean => text.startsWith("/*");
const isDocComment = ({ text }: Token): boolean => /^\/\*\*(?![*/])/.test(text);

const isBanner = ({ text }: Token): boolean => /^\/\*\s*[-=*#]{3}/.test(text);

/** The comment that documents what follows it: a doc comment, else the last plain block comment before it. */
export function documentingComment(comments: readonly Token[]): Token | undefined {
  const last = comments.findLast(isBlock);
  return comments.findLast(isDocComment) ?? (last && !isBanner(last) ? last : undefined);
}

/**
 * Removes the indentation that a comment's lines share. The first line is not counted, since it follows the comment's
 * opener.
 */
function dedented([first, ...rest]: CommentLine[]): CommentLine[] {
  const indentOf = ({ text }: CommentLine): number => text.search(/\S/);
  const shared = rest.reduce((least, line) => (indentOf(line) < 0 ? least : Math.min(least, indentOf(line))), Infinity);
  const cut = (line: CommentLine, count: number): CommentLine =>
    indentOf(line) < 0 ? { ...line, text: "" } : { text: line.text.slice(count), offset: line.offset + count };
  return first ? [cut(first, indentOf(first)), ...rest.map((line) => cut(line, shared))] : [];
}

function linesOf(comment: Token): CommentLine[] {
  const opening = isDocComment(comment) ? 3 : isBlock(comment) ? 2 : 1;
  let offset = comment.offset + opening;
  const written = comment.text
    .slice(opening, isBlock(comment) ? -2 : undefined)
    .trimEnd()
    .split("\n");
  return dedented(
    written.map((text) => {
      offset += text.length + 1;
      return { text, offset: offset - text.length - 1 };
    }),
  );
}

/** Reads the comments of one file. The positions in what it returns are the file's. */
export class CommentReader {
  readonly faults: Fault[] = [];

  constructor(
    private readonly origin: FileOrigin,
    private readonly readText: ParseMarkdown,
  ) {}

  /** A comment as blocks, with the parameters' own comments under "Inputs". Empty if the comment is. */
  async read(comment: Token, parameters: readonly Parameter[] = []): Promise<Block[]> {
    const lines = linesOf(comment);
    if (!lines.some((line) => line.text)) return [];
    if (!isDocComment(comment)) return this.#readOlderStyle(lines, parameters);
    const blocks = await this.#markdown(lines);
    const headings = blocks.filter((block) => block.type === "heading");
    if (headings.some(({ children }) => /^(input|argument|parameter)/i.test(lineOf(children, AS_WRITTEN))))
      return blocks;
    const end = headings[0] ? blocks.indexOf(headings[0]) : blocks.length;
    return [...blocks.slice(0, end), ...(await this.#inputs(parameters)), ...blocks.slice(end)];
  }

  /** Reads a comment in nixdoc's older style: a description, then `Type:` and `Example:` paragraphs that are code. */
  async #readOlderStyle(lines: CommentLine[], parameters: readonly Parameter[]): Promise<Block[]> {
    const description: CommentLine[] = [];
    const parts: { title: string; lines: CommentLine[] }[] = [];
    for (const line of lines) {
      const [label, title] = /^\s*(Type|Examples?):/.exec(line.text) ?? [];
      if (label && title)
        parts.push({ title, lines: [{ text: line.text.slice(label.length), offset: line.offset + label.length }] });
      else (parts.at(-1)?.lines ?? description).push(line);
    }
    const blocks = [...(await this.#markdown(description)), ...(await this.#inputs(parameters))];
    for (const part of parts.sort((a, b) => Number(b.title === "Type") - Number(a.title === "Type"))) {
      const lang = part.title === "Type" ? undefined : "nix";
      blocks.push(heading(text(part.title)), { ...this.#listing(part.lines), lang });
    }
    return blocks;
  }

  #listing(lines: CommentLine[]): Code {
    const kept = dedented(lines);
    const value = kept
      .map((line) => line.text)
      .join("\n")
      .trim();
    const [first, last] = [kept.find((line) => line.text), kept.findLast((line) => line.text)];
    if (!first || !last) return { type: "code", value };
    const length = last.offset + last.text.length - first.offset;
    return { type: "code", value, position: this.origin.lines.positionOf({ offset: first.offset, length }) };
  }

  async #inputs(parameters: readonly Parameter[]): Promise<Block[]> {
    const children: (Term | Description)[] = [];
    for (const { name, comments } of parameters) {
      const description = comments.length > 0 ? await this.#markdown(comments.flatMap(linesOf)) : [];
      if (description.length === 0) continue;
      children.push({ type: "term", children: [inlineCode(name)] }, { type: "description", children: description });
    }
    return children.length > 0 ? [heading(phrase("inputs")), { type: "definitionList", children }] : [];
  }

  async #markdown(lines: CommentLine[]): Promise<Block[]> {
    const derived = new DerivedText(this.origin);
    for (const line of lines) derived.add(`${line.text}\n`, line.offset);
    const { tree, faults } = await this.readText(derived);
    for (const fault of faults) this.faults.push({ ...fault, at: derived.rangeInParent(fault.at) });
    const inFile = (offset = 0): Point =>
      this.origin.lines.pointAt(derived.rangeInParent({ offset, length: 0 }).offset);
    const blocks = blocksIn(tree);
    walk(blocks, (node) => {
      node.position &&= { start: inFile(node.position.start.offset), end: inFile(node.position.end.offset) };
    });
    return blocks;
  }
}

const heading = (title: Inline): Block => ({ type: "heading", depth: 1, children: [title] });
