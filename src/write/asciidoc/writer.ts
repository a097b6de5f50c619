import type { Block, Inline, List } from "../../tree/nodes.js";
import { exhibitName, isInline } from "../../tree/text.js";

/** Whatever could be markup, a macro, an attribute, a bare link or one of the typographic replacements. */
const MARKUP =
  /[&<>[\]{}*`^~+#\\|'@]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\S)|-(?=-)|\.(?=\.\.)|\((?=\(|(?:c|r|tm)\))|"(?=$)/gi;

export const escapeAsciidoc = (text: string): string =>
  text
    .replace(/\s*\n\s*/g, " ")
    .replace(MARKUP, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/(?<=;);/g, "&#59;");

/** Only a line that starts with an ordinary word is sure to be a paragraph. */
const asLine = (text: string): string => (/^[A-Za-z][a-z]*[ ,]/.test(text) ? text : `{empty}${text}`);

export function linkMacro(url: string, text: string, macro = "link"): string {
  return `${macro}:++${url.replace(/[\s[\]"<>]|\+(?=\+|$)/g, encodeURIComponent)}++[${text.replaceAll("=", "&#61;")}]`;
}

export function listingBlock(code: string, lang: string | undefined): string {
  let fence = "----";
  while (code.includes(fence)) fence += "-";
  // The preprocessor reads its directives even here, and a trailing <1> would be a callout.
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
}

export const writeBlocks = (blocks: readonly Block[], depth: Depth = { blocks: 0, lists: 0 }): string =>
  blocks
    .map((block) => writeBlock(block, depth))
    .filter(Boolean)
    .join("\n\n");

function writeBlock(block: Block, depth: Depth): string {
  const delimited = (style: string, mark: string, title: string, children: readonly Block[], id?: string): string => {
    const fence = mark.repeat(4 + depth.blocks);
    const content = writeBlocks(children, { blocks: depth.blocks + 1, lists: 0 });
    return `${title ? `.${asLine(title)}\n` : ""}${style}\n${fence}\n${anchorMacro(id)}${anchorMacro(id) && "\n\n"}${content}\n${fence}`;
  };
  switch (block.type) {
    case "paragraph":
      return asLine(writeInlines(block.children));
    case "heading":
      return `[discrete]\n${"=".repeat(Math.min(6, block.depth + 2))} ${anchorMacro(block.id)}${writeInlines(block.children)}`;
    case "code":
      return (block.caption ? `.${asLine(writeInlines(block.caption))}\n` : "") + listingBlock(block.value, block.lang);
    case "blockquote":
      return delimited("[quote]", "_", "", block.children);
    case "thematicBreak":
      return "'''";
    case "list":
      return writeList(block, depth);
    case "table": {
      const rows = block.children.map((row) =>
        row.children.map((cell) => `| ${writeInlines(cell.children)}`).join(" "),
      );
      return `[%header,cols=${block.align.length}*]\n|===\n${rows.join("\n")}\n|===`;
    }
    case "definitionList": {
      const marker = ["::", ":::", "::::", ";;"][depth.lists % 4];
      const parts = block.children.map((part, index) => {
        if (part.type === "term") return `\n${asLine(writeInlines(part.children))}${marker}`;
        return `${block.children[index - 1]?.type === "term" ? " " : "\n+\n"}${itemContent(part.children, depth)}`;
      });
      return `[]${parts.join("")}`;
    }
    case "admonition":
      return delimited(
        `[${block.kind.toUpperCase()}]`,
        "=",
        writeInlines(block.caption ?? []),
        block.children,
        block.id,
      );
    case "example":
    case "figure":
      return delimited(
        '[caption=""]',
        "=",
        block.caption ? `${exhibitName(block)}. ${writeInlines(block.caption)}` : "",
        block.children,
        block.id,
      );
    case "div":
      return delimited("[sidebar]", "*", writeInlines(block.caption ?? []), block.children, block.id);
    case "footnotes":
      return block.children
        .map(({ number, children }) => delimited("[sidebar]", "*", `(${number})`, children))
        .join("\n\n");
    case "htmlElement":
      return block.children
        .map((child) => (isInline(child) ? asLine(writeInlines([child])) : writeBlock(child, depth)))
        .join("\n\n");
    case "include":
    case "toctree":
      return "";
  }
}

function writeList({ ordered, start = 1, children }: List, depth: Depth): string {
  const marker = (ordered ? "." : "*").repeat(depth.lists + 1);
  const items = children.map(
    ({ checked, children }) =>
      `${marker} ${checked === undefined ? "" : checked ? "[x] " : "[ ] "}${itemContent(children, depth)}`,
  );
  // The line of attributes also parts it from a list before it.
  return `[${ordered && start !== 1 ? `start=${start}` : ""}]\n${items.join("\n")}`;
}

/** An item starts with a line of text. Its other blocks are attached by `+`, which after an empty line means the outer item. */
function itemContent(blocks: readonly Block[], depth: Depth): string {
  const isList = (block: Block | undefined): boolean => block?.type === "list" || block?.type === "definitionList";
  const parts = blocks.map((block, index) => {
    const written = writeBlock(block, { ...depth, lists: depth.lists + 1 });
    if (index === 0 && block.type === "paragraph") return written;
    const joint = isList(block) && !isList(blocks[index - 1]) ? "\n" : isList(blocks[index - 1]) ? "\n\n+\n" : "\n+\n";
    return (index === 0 ? "{empty}" : "") + joint + written;
  });
  return parts.join("") || "{empty}";
}

export const writeInlines = (nodes: readonly Inline[], isInLink = false): string =>
  nodes.map((node) => writeInline(node, isInLink)).join("");

/** In AsciiDoc a bare URL is a link. */
const withBareLinks = (text: string): string =>
  text
    .split(/(?<![\w/])(https?:\/\/[^\s<>[\]{}"“”‘’]*[\w/=])/)
    .map((part, index) => (index % 2 === 0 ? escapeAsciidoc(part) : `${linkMacro(part, escapeAsciidoc(part))}{empty}`))
    .join("");

function writeInline(node: Inline, isInLink: boolean): string {
  const inner = (children: readonly Inline[]): string => writeInlines(children, isInLink || node.type === "link");
  const code = (value: string): string => `\`\`${escapeAsciidoc(value)}\`\``;
  switch (node.type) {
    case "text":
      return isInLink ? escapeAsciidoc(node.value) : withBareLinks(node.value);
    case "inlineCode":
      return code(node.value);
    case "emphasis":
      return `__${inner(node.children)}__`;
    case "strong":
      return `**${inner(node.children)}**`;
    case "delete":
      return `[.line-through]##${inner(node.children)}##`;
    case "break":
      return " +\n{empty}";
    case "link":
      return node.isDead ? inner(node.children) : `${linkMacro(node.url, inner(node.children))}{empty}`;
    case "image":
      return linkMacro(node.url, `"${escapeAsciidoc(node.alt).replaceAll('"', "&#34;")}"`, "image");
    case "span":
      return anchorMacro(node.id) + (node.isKey ? `[.keycap]**${inner(node.children)}**` : inner(node.children));
    case "role":
      return node.url
        ? `${linkMacro(node.url, escapeAsciidoc(node.value))}{empty}`
        : `[.${node.name}]${code(node.value)}`;
    case "footnoteReference":
      return `^(${node.number})^`;
    case "htmlElement":
      return inner(node.children as Inline[]);
  }
}
