import { type Html, type HtmlElement, type Inline, type Node, text } from "./nodes.js";
import type { Resolution } from "./resolution.js";
import type { AnyNode } from "./walk.js";

const INLINE_TYPES = new Set<Node["type"]>([
  "text",
  "inlineCode",
  "inlineMath",
  "emphasis",
  "strong",
  "delete",
  "break",
  "link",
  "image",
  "span",
  "role",
  "phrase",
  "footnoteReference",
]);

/** HTML nodes do not count as inline, since they can also be blocks. */
export const isInline = (node: Node): node is Exclude<Inline, HtmlElement | Html> => INLINE_TYPES.has(node.type);

/** The plain text of nodes, with a line break after each block. */
export function textOf(nodes: readonly Node[], resolution: Resolution): string {
  let result = "";
  for (const node of nodes) {
    switch (node.type) {
      case "text":
      case "inlineCode":
      case "role":
        result += node.value;
        break;
      case "link":
      case "phrase":
        result += textOf(resolution.contentOf(node), resolution);
        break;
      case "image":
        result += node.alt ?? "";
        break;
      case "html":
        result += withoutTags(node);
        break;
      default: {
        const { value, children = [] } = node as AnyNode;
        result += value ?? textOf(children, resolution);
        const endsLine = node.type === "htmlElement" ? node.tagName === "br" : node.type === "break" || !isInline(node);
        if (endsLine) result += "\n";
      }
    }
  }
  return result;
}

/** The plain text of nodes, on one line. */
export const lineOf = (nodes: readonly Node[], resolution: Resolution): string => onOneLine(textOf(nodes, resolution));

/** A title as text. Its logo or badges count only if it has no words. */
export const titleLineOf = (title: readonly Inline[], resolution: Resolution): string =>
  lineOf(withoutImages(title), resolution) || lineOf(title, resolution);

export const hasImage = (node: Node): boolean =>
  node.type === "image" || ((node as AnyNode).children?.some(hasImage) ?? false);

const withoutImages = (nodes: readonly Node[]): readonly Node[] =>
  nodes.some(hasImage)
    ? nodes.flatMap((node) => (hasImage(node) ? withoutImages((node as AnyNode).children ?? []) : node))
    : nodes;

export const onOneLine = (words: string): string => words.trim().replace(/[\t\n][ \t\n]*| [ \t\n]+/g, " ");

/** A plugin's raw HTML with its tags stripped, for outputs that take only text. */
export const withoutTags = ({ value }: Html): string => value.replace(/<[^<>]*>/g, "");

/** Inline content as it can be shown again elsewhere, inside a link: without ids, links and footnotes. */
export function asLabel(nodes: readonly Inline[], resolution: Resolution): Inline[] {
  return nodes.flatMap((node): Inline[] => {
    switch (node.type) {
      case "footnoteReference":
        return [];
      case "link":
        return asLabel(resolution.contentOf(node), resolution);
      case "span": {
        const children = asLabel(node.children, resolution);
        return node.isKey ? [{ type: "span", isKey: true, children }] : children;
      }
      case "emphasis":
      case "strong":
      case "delete":
      case "phrase":
        return [{ ...node, children: asLabel(node.children, resolution) }];
      case "role":
        return [{ ...node }];
      case "inlineMath":
        return [{ ...node, isDisplay: false }];
      case "image":
      case "html":
        return [text(textOf([node], resolution))];
      case "htmlElement":
        return asLabel(node.children as Inline[], resolution);
      default:
        return [node];
    }
  });
}

/** A role's value as it is shown and looked up: `nix.conf (5)` is `nix.conf(5)`. */
export function roleValue(name: string, written: string): string {
  const cut = name === "manpage" ? written.lastIndexOf("(") : -1;
  return cut > 0 ? written.slice(0, cut).trim() + written.slice(cut).trim() : written;
}
