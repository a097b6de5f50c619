import type { Token } from "markdown-it";
import type { Point, Position } from "unist";
import { compact } from "../common/collections.js";
import { LIMITS } from "../common/limits.js";
import { isOneOf } from "../common/strings.js";
import { rangeOf } from "../diagnostics/lines.js";
import { chooseFrom } from "../diagnostics/suggest.js";
import { type Inline, type Link, ROLES, type Span, type Styled, text } from "../model/nodes.js";
import { AS_WRITTEN } from "../model/resolution.js";
import { roleValue, textOf } from "../model/text.js";
import { fillPositions } from "../model/walk.js";
import type { Attributes } from "./attributes.js";
import type { FootnoteCollector } from "./notes.js";
import type { Dialect, ParseContext } from "./reading.js";
import { reportNesting } from "./rules/nesting.js";
import type { PlacedToken } from "./rules/positions.js";

export interface BuildContext {
  context: ParseContext;
  notes: FootnoteCollector;
}

type Parent = Styled | Link | Span;

const STYLES: Record<string, Styled["type"]> = { em_open: "emphasis", strong_open: "strong", s_open: "delete" };

/** Turns the flat tokens of one inline text into nodes. */
export function buildInlines(
  inline: Token,
  buildContext: BuildContext,
  tokens: Token[] = inline.children ?? [],
): Inline[] {
  if (tokens.length === 0) return [];
  const { context } = buildContext;
  context.inline = inline;
  const [first] = tokens;
  // A fast path, since half of all inline texts have no markup.
  if (tokens.length === 1 && first?.type === "text" && first.content) {
    const position = { start: context.inlinePoint(0), end: context.inlinePoint(inline.content.length) };
    return [{ type: "text", value: first.content, position }];
  }
  return new InlineBuilder(inline, buildContext).build(tokens);
}

/**
 * Builds inline nodes with positions. Only markup tokens have offsets, so a text node spans the gap between two of
 * them.
 */
class InlineBuilder {
  readonly #context: ParseContext;
  readonly #root: Inline[] = [];
  readonly #parents: Parent[] = [];
  #siblings = this.#root;
  /** The text gathered since the last markup token. `#index` and `#point` are where that token ended. */
  #text = "";
  #index = 0;
  #point: Point;

  constructor(
    private readonly inline: Token,
    private readonly buildContext: BuildContext,
  ) {
    this.#context = buildContext.context;
    this.#point = this.#context.inlinePoint(0);
  }

  build(tokens: PlacedToken[]): Inline[] {
    let excess = 0;
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index] as PlacedToken;
      if (token.type === "text" || token.type === "text_special") this.#text += token.content;
      else if (token.type === "softbreak") this.#text += "\n";
      else if (token.nesting > 0 ? this.#parents.length >= LIMITS.nesting : token.nesting < 0 && excess > 0) {
        reportNesting(this.#context, this.#context.inlineRange(0, 1));
        excess += token.nesting;
        this.#text += token.markup;
      } else if (token.nesting > 0) this.#open(token, tokens[index + 1]);
      else if (token.nesting < 0) this.#close(token);
      else if (token.type !== "role_name") this.#addLeaf(leafOf(token, this.inline, this.buildContext), token, token);
      else if (tokens[index + 1]?.type === "code_inline") this.#addRole(token, tokens[++index] as Token);
      else this.#text += `{${token.info}}`;
    }
    this.#endText(this.inline.content.length);
    return this.#context.dialect.rawHtml?.inlines(this.#root, this.#context) ?? compact(this.#root);
  }

  #moveTo(index: number): Point {
    if (index > this.#index) {
      this.#index = index;
      this.#point = this.#context.inlinePoint(index);
    }
    return this.#point;
  }

  /** Ends the pending text node at `index`, and returns that point, where the next markup starts. */
  #endText(index: number): Point {
    const start = this.#point;
    const end = this.#moveTo(index);
    if (this.#text) this.#siblings.push({ type: "text", value: this.#text, position: { start, end } });
    this.#text = "";
    return end;
  }

  #addLeaf(node: Inline, { from = 0 }: PlacedToken, { to = this.inline.content.length }: PlacedToken): void {
    node.position = { start: this.#endText(from), end: this.#moveTo(to) };
    this.#siblings.push(node);
  }

  #addRole(name: Token, code: Token): void {
    const node = roleOf(name.info, code.content, this.#context.dialect);
    this.#addLeaf(node, name, code);
    fillPositions([node], undefined);
    if (node.type !== "role" || isOneOf(ROLES, node.name)) return;
    const message = `there is no role {${node.name}}, so its text is shown as code`;
    this.#context.fault(
      "unknown-role",
      message,
      rangeOf(node),
      chooseFrom(node.name, [...ROLES, ...this.#context.dialect.linkRoles]),
      node,
    );
  }

  #open(token: PlacedToken, next: Token | undefined): void {
    const [from, inside] = this.#openerOf(token, next);
    const start = this.#endText(from);
    this.#moveTo(inside);
    const position = { start, end: start };
    const isRefused = token.type === "link_open" && !fitsLinkBudget(token, this.#context);
    const parent: Parent = isRefused ? { type: "span", children: [], position } : openedBy(token, position);
    this.#siblings.push(parent);
    this.#parents.push(parent);
    this.#siblings = parent.children;
  }

  /** Where opening markup starts and ends. */
  #openerOf({ type, markup, from = 0 }: PlacedToken, next: Token | undefined): [start: number, end: number] {
    if (markup === "linkify") {
      // linkify's tokens have no offsets, so the URL is searched for in the source.
      const shift = this.inline.content.slice(this.#index, this.#index + LONGEST_SEARCH).indexOf(next?.content ?? "");
      return [this.#index + Math.max(0, shift), 0];
    }
    // `from` is just after a link's `[`, and on the second mark of `**`, so both start one character earlier.
    if (type === "strong_open") return [from - 1, from + 1];
    if (type === "link_open" && markup !== "autolink") return [from - 1, from];
    return [from, from + (type === "s_open" ? markup.length : 1)];
  }

  #close({ type, markup, from = 0, to = this.inline.content.length }: PlacedToken): void {
    const parent = this.#parents.pop() as Parent;
    const isBare = markup === "linkify";
    const textEnd = isBare ? this.#index + this.#text.length : markup === "autolink" ? to - 1 : from;
    this.#endText(textEnd);
    const end = isBare ? textEnd : type === "link_close" || type === "span_close" ? to : from + markup.length;
    (parent.position as Position).end = this.#moveTo(end);
    parent.children =
      this.#context.dialect.rawHtml?.inlines(parent.children, this.#context) ?? compact(parent.children);
    this.#siblings = this.#parents.at(-1)?.children ?? this.#root;
    if (parent.type === "link" && isBare) parent.isBare = true;
    if (parent.type === "link" && markup === "autolink" && this.#context.dialect.linkRoles.length > 0)
      dropMystScheme(parent);
    if (parent.type !== "span") return;
    for (const name of parent.classes ?? []) {
      const message = `a span cannot have the class "${name}"`;
      this.#context.fault("unknown-class", message, rangeOf(parent), "the only class is .keycap", parent);
    }
  }
}

const LONGEST_SEARCH = 5000;

const attribute = (token: Token, name: string): string | undefined => token.attrGet(name)?.toString();

/**
 * Whether a link fits the budget for URL text. Each use of a reference definition repeats its URL, so a small text
 * could fill the disk.
 */
function fitsLinkBudget(token: PlacedToken, context: ParseContext): boolean {
  const limit = LIMITS.linkGrowth * context.text.length + LIMITS.spareLinkLength;
  if (context.linkLength > limit) return false;
  for (const [, value] of token.attrs ?? []) context.linkLength += String(value).length;
  if (context.linkLength <= limit) return true;
  const message = `the URLs of these links are over ${LIMITS.linkGrowth} times as long as the whole text, so from here links are text`;
  const hint = "shorten the URL that is defined for them, or use it less often";
  context.fault("limit-exceeded", message, context.inlineRange(token.from ?? 0, 1), hint);
  return false;
}

/** MyST's `<project:#id>` reads as its target's label, and `<path:a.txt>` as the path. */
function dropMystScheme(link: Link): void {
  const [shown] = link.children;
  if (link.url.startsWith("project:")) link.children = [];
  else if (link.url.startsWith("path:") && shown?.type === "text") shown.value = shown.value.slice("path:".length);
}

function openedBy(token: Token, position: Position): Parent {
  const style = STYLES[token.type];
  if (style) return { type: style, children: [], position };
  if (token.type === "link_open")
    return {
      type: "link",
      url: attribute(token, "href") ?? "",
      title: attribute(token, "title"),
      children: [],
      position,
    };
  const { id, classes: all } = token.meta as unknown as Attributes;
  const span: Span = { type: "span", id, isKey: all.includes("keycap"), children: [], position };
  const classes = all.filter((name) => name !== "keycap");
  return classes.length > 0 ? { ...span, classes } : span;
}

function leafOf(token: Token, inline: Token, buildContext: BuildContext): Inline {
  switch (token.type) {
    case "hardbreak":
      return { type: "break" };
    case "footnote_ref":
      return buildContext.notes.refer(token.meta?.label as string);
    case "image": {
      const alt = textOf(buildInlines(inline, buildContext, token.children ?? []), AS_WRITTEN);
      if (!fitsLinkBudget(token, buildContext.context)) return text(alt);
      return { type: "image", url: attribute(token, "src") ?? "", alt, title: attribute(token, "title") };
    }
    case "math_inline":
      return { type: "inlineMath", value: token.content, isDisplay: Boolean(token.meta?.isDisplay) };
    case "html_inline":
      // The dialect's `rawHtml` converts this node later, together with its siblings.
      return { type: "html", value: token.content };
    default:
      return { type: "inlineCode", value: token.content, position: undefined };
  }
}

function roleOf(name: string, value: string, { linkRoles, hasMystMaths }: Dialect): Inline {
  if (name === "math" && hasMystMaths) return { type: "inlineMath", value };
  if (name === "kbd") return { type: "span", isKey: true, children: [text(value)] };
  const isDownload = name === "download" && linkRoles.length > 0;
  if (!isDownload && !isOneOf(linkRoles, name)) return { type: "role", name, value: roleValue(name, value) };
  const split = value.endsWith(">") ? value.lastIndexOf("<") : -1;
  const url = split < 0 ? value : value.slice(split + 1, -1);
  const shown = split < 0 ? (name === "term" || isDownload ? value : "") : value.slice(0, split).trim();
  const children = shown ? [text(shown)] : [];
  if (isOneOf(linkRoles, name)) return { type: "link", reference: name, url, children };
  return { type: "link", url: /^https?:/.test(url) ? url : `path:${url}`, children };
}
