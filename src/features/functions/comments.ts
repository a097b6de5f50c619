import type { Point } from "unist";
import { leastIndent } from "../../core/common/strings.js";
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
import { type CommentLine, isFence, piecesOf, withoutNotes } from "./plain-comments.js";

export type ParseMarkdown = (markdown: TextOrigin) => Promise<Parsed>;

const isBlock = ({ text }: Token): boolean => text.startsWith("/*");
export const isDocComment = ({ text }: Token): boolean => /^\/\*\*(?![*/])/.test(text);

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
  const shared = leastIndent(rest.map(({ text }) => text));
  const cut = (line: CommentLine, count: number): CommentLine =>
    indentOf(line) < 0 ? { ...line, text: "" } : { text: line.text.slice(count), offset: line.offset + count };
  return first ? [cut(first, indentOf(first)), ...rest.map((line) => cut(line, shared))] : [];
}

const NO_DOCUMENTATION = /copyright|SPDX-|^#!|^#\s*([-=*#]{3}|internal\b)|^#\s*[\w.'-]+ = .*[;{[]\s*$/i;
const GROUP_HEADING = /^#+\s*[\w-]+( [\w-]+)?\s*$/;
const OF_A_TRACKER = /\/(pull|issues)\/\d/;

/**
 * The `#` lines directly above what follows them, as one comment. A banner, a heading of two words, a licence, code that
 * is commented out and a note that starts by citing a tracker document nothing.
 */
export function lineComment(comments: readonly Token[], source: string): Token | undefined {
  const isDirectlyAbove = ({ text, offset }: Token): boolean =>
    text.startsWith("#") &&
    /^\r?\n[ \t]*\S/.test(source.slice(offset + text.length, offset + text.length + 200)) &&
    source.slice(source.lastIndexOf("\n", offset) + 1, offset).trim() === "";
  const lines = comments.slice(comments.findLastIndex((comment) => !isDirectlyAbove(comment)) + 1);
  const [first, last] = [lines[0], lines.at(-1)];
  if (!first || !last || NO_DOCUMENTATION.test(first.text) || OF_A_TRACKER.test(first.text)) return undefined;
  if (first === last && GROUP_HEADING.test(first.text)) return undefined;
  return { ...first, text: source.slice(first.offset, last.offset + last.text.length) };
}

export const hasText = (comment: Token): boolean => linesOf(comment).some(({ text }) => text);

function hashLinesOf({ text, offset }: Token): CommentLine[] {
  const lines = Array.from(text.matchAll(/^([ \t]*#+)(.*)/gm), ({ 1: mark = "", 2: rest = "", index }) => ({
    text: rest,
    offset: offset + index + mark.length,
  }));
  return dedented([{ text: "", offset }, ...lines]).slice(1);
}

function linesOf(comment: Token): CommentLine[] {
  return isBlock(comment) ? writtenLinesOf(comment) : withoutNotes(hashLinesOf(comment));
}

function writtenLinesOf(comment: Token): CommentLine[] {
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
    /** Whether comments other than doc comments are laid out as plain text, whose indented lines are code. */
    private readonly isPlainText = false,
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
    let isInFence = false;
    for (const line of lines) {
      if (isFence(line)) isInFence = !isInFence;
      const [label, title] = (!isInFence && /^\s*(Type|Examples?):/.exec(line.text)) || [];
      if (label && title)
        parts.push({ title, lines: [{ text: line.text.slice(label.length), offset: line.offset + label.length }] });
      else (parts.at(-1)?.lines ?? description).push(line);
    }
    const blocks: Block[] = [];
    for (const piece of this.isPlainText ? piecesOf(description) : [{ kind: "prose", lines: description }]) {
      if (piece.kind === "signature") parts.push({ title: "Type", lines: piece.lines });
      else if (piece.kind === "code") blocks.push(this.#listing([{ text: "", offset: 0 }, ...piece.lines]));
      else blocks.push(...(await this.#markdown(piece.lines)));
    }
    blocks.push(...(await this.#inputs(parameters)));
    for (const part of parts.sort((a, b) => Number(b.title === "Type") - Number(a.title === "Type"))) {
      const lang = part.title === "Type" ? undefined : "nix";
      const first = part.lines.find((line) => line.text.trim());
      const content =
        first && isFence(first) ? await this.#markdown(dedented(part.lines)) : [{ ...this.#listing(part.lines), lang }];
      blocks.push(heading(text(part.title)), ...content);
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
      const description = comments.length > 0 ? await this.#markdown(comments.flatMap(writtenLinesOf)) : [];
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
