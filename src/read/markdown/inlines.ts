import type { Token } from "markdown-it";
import { chooseFrom } from "../../diagnostics/suggest.js";
import { LIMITS } from "../../limits.js";
import { type Inline, inlineCode, isOneOf, type Link, type Range, ROLES, type Span, text } from "../../tree/nodes.js";
import { textOf } from "../../tree/text.js";
import type { Notes } from "./notes.js";
import type { Html, RawHtml } from "./raw-html.js";
import type { Reading } from "./reading.js";
import { reportNesting } from "./rules/nesting.js";

export interface Building {
  reading: Reading;
  notes: Notes;
  rawHtml?: RawHtml;
}

type Parent = Extract<Inline, { type: "emphasis" | "strong" | "delete" | "link" | "span" }>;

const STYLES: Record<string, "emphasis" | "strong" | "delete"> = {
  em_open: "emphasis",
  strong_open: "strong",
  s_open: "delete",
};

/** Turns the flat tokens of one inline text into nodes. */
export function buildInlines(inline: Token, building: Building, tokens: Token[] = inline.children ?? []): Inline[] {
  const { reading, rawHtml } = building;
  reading.inline = inline;
  const root: Inline[] = [];
  const parents: Parent[] = [];
  let siblings = root;
  let excess = 0;
  let linkStart = 0;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    if (token.nesting > 0 && parents.length >= LIMITS.nesting) {
      reportNesting(reading, reading.inlineRange(0, 1));
      excess++;
      addText(siblings, token.markup);
    } else if (token.nesting < 0 && excess > 0) {
      excess--;
      addText(siblings, token.markup);
    } else if (token.nesting > 0) {
      if (token.type === "link_open") linkStart = token.map?.[0] ?? 0;
      const parent = openedBy(token);
      siblings.push(parent);
      parents.push(parent);
      siblings = parent.children;
    } else if (token.nesting < 0) {
      const parent = parents.pop() as Parent;
      if (parent.type === "link") parent.at = linkRange(linkStart, token, parent, reading);
      if (rawHtml) parent.children = rawHtml.inlines(parent.children, reading);
      siblings = parents.at(-1)?.children ?? root;
    } else if (token.type === "text" || token.type === "text_special") addText(siblings, token.content);
    else if (token.type === "softbreak") addText(siblings, "\n");
    else if (token.type !== "role_name") siblings.push(leafOf(token, inline, building));
    else if (tokens[index + 1]?.type === "code_inline") siblings.push(roleOf(token, tokens[++index] as Token, reading));
    else addText(siblings, `{${token.info}}`);
  }
  return rawHtml ? rawHtml.inlines(root, reading) : root;
}

function addText(siblings: Inline[], value: string): void {
  const last = siblings.at(-1);
  if (last?.type === "text") last.value += value;
  else if (value) siblings.push(text(value));
}

const attribute = (token: Token, name: string): string | undefined => token.attrGet(name)?.toString();

function openedBy(token: Token): Parent {
  const style = STYLES[token.type];
  if (style) return { type: style, children: [] };
  if (token.type === "span_open") return { type: "span", ...(token.meta as Partial<Span>), children: [] };
  return { type: "link", url: attribute(token, "href") ?? "", title: attribute(token, "title"), children: [] };
}

/** The parser stood after the `[` when it opened a link, and before the `]` when it closed it. */
function linkRange(start: number, closer: Token, link: Link, reading: Reading): Range {
  if (closer.info === "auto") return reading.inlineRange(start, link.url.length + 2);
  const textEnd = closer.map?.[0] ?? start;
  const tail = /^\](\([^)]*\)|\[[^\]]*\])?/.exec((reading.inline as Token).content.slice(textEnd, textEnd + 500));
  return reading.inlineRange(start - 1, textEnd + (tail?.[0].length ?? 0) - start + 1);
}

function leafOf(token: Token, inline: Token, building: Building): Inline {
  const { reading, notes } = building;
  switch (token.type) {
    case "hardbreak":
      return { type: "break" };
    case "footnote_ref":
      return notes.refer(token.meta?.label as string, token.meta?.at as Range);
    case "image": {
      const url = attribute(token, "src") ?? "";
      const alt = textOf(buildInlines(inline, building, token.children ?? []));
      const at = reading.inlineRange(token.map?.[0] ?? 0, token.content.length + url.length + "![]()".length);
      return { type: "image", url, alt, title: attribute(token, "title"), at };
    }
    case "html_inline": {
      const html: Html = { type: "html", value: token.content, at: reading.inlineRange(token.map?.[0] ?? 0, 1) };
      // It never leaves this file: `rawHtml` replaces it once its siblings are known.
      return html as unknown as Inline;
    }
    default:
      return inlineCode(token.content);
  }
}

const MYST_REFERENCES = ["ref", "doc", "term"] as const;

function roleOf(nameToken: Token, code: Token, reading: Reading): Inline {
  const { info: name } = nameToken;
  const { content: value } = code;
  const at = reading.inlineRange(nameToken.map?.[0] ?? 0, name.length + value.length + 2 + 2 * code.markup.length);
  if (isOneOf(ROLES, name)) return { type: "role", name, value, at };
  if (name === "kbd") return { type: "span", isKey: true, children: [text(value)] };
  if (isOneOf(MYST_REFERENCES, name) && reading.dialect.isFile) {
    const split = value.endsWith(">") ? value.lastIndexOf("<") : -1;
    const url = split < 0 ? value : value.slice(split + 1, -1);
    const shown = split < 0 ? (name === "term" ? value : "") : value.slice(0, split).trim();
    return { type: "link", reference: name, url, at, children: shown ? [text(shown)] : [] };
  }
  const message = `there is no role {${name}}, so its text is shown as code`;
  reading.fault("unknown-role", message, at, chooseFrom(name, ROLES));
  return inlineCode(value);
}
