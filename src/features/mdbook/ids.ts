// The ids that mdBook gives to headings, terms and footnotes. Published links name them.

import { UniqueNames } from "../../core/common/names.js";
import type { OptionSlugs } from "../../core/model/book.js";
import type { Block, Inline, Node, Span } from "../../core/model/nodes.js";
import { AS_WRITTEN } from "../../core/model/resolution.js";
import { textOf } from "../../core/model/text.js";
import { type AnyNode, walk } from "../../core/model/walk.js";

const mdBookSlug = (words: string): string =>
  words
    .trim()
    .toLowerCase()
    .replace(/[^\p{Alphabetic}\p{N}\s_-]/gu, "")
    .replace(/\s/g, "-");

/** Smart punctuation makes a dash of several hyphens, and a slug has no dashes. */
export const optionSlugsWith =
  (hasSmartPunctuation: boolean): OptionSlugs =>
  (names, taken) => {
    const slugs = new UniqueNames((slug) => taken.has(slug));
    return [names.map((name) => slugs.claim(mdBookSlug(hasSmartPunctuation ? name.replace(/-{2,}/g, "") : name)))];
  };

function wordsOf(nodes: Inline[]): string {
  let words = "";
  walk(nodes, (node) => {
    if (node.type === "footnoteReference") words += node.number;
    else if (["text", "inlineCode", "role"].includes(node.type)) words += textOf([node], AS_WRITTEN);
  });
  return words;
}

const anchorAt = ({ position }: Node, id: string): Span => ({
  type: "span",
  id,
  isLocal: true,
  position,
  children: [],
});

/** Adds mdBook's ids to headings, terms and footnotes. `text` is the source of the blocks. */
export function addIds(blocks: Block[], text: string): void {
  const slugs = new UniqueNames();
  const references = new Map<string, number>();
  const withAnchor = (node: Node): Node[] => {
    if (node.type !== "footnoteReference") return [node];
    const count = (references.get(node.identifier) ?? 0) + 1;
    references.set(node.identifier, count);
    return [anchorAt(node, `fr-${node.identifier}-${count}`), node];
  };
  walk(blocks, (node) => {
    if (node.type === "heading" && !node.id) {
      const isRawHtml = /^\s*</.test(text.slice(node.position?.start.offset ?? 0, node.position?.end.offset));
      if (!isRawHtml) node.slug = slugs.claim(mdBookSlug(wordsOf(node.children))) || undefined;
    } else if (node.type === "term") {
      const slug = slugs.claim(mdBookSlug(wordsOf(node.children)));
      if (slug) node.children.unshift(anchorAt(node, slug));
    } else if (node.type === "footnoteDefinition") {
      const [first] = node.children;
      const anchor = anchorAt(node, `footnote-${node.identifier}`);
      if (first?.type === "paragraph") first.children.unshift(anchor);
      else node.children.unshift({ type: "paragraph", children: [anchor], position: node.position });
    }
    const parent = node as AnyNode;
    if (parent.children?.some(({ type }) => type === "footnoteReference"))
      parent.children = parent.children.flatMap(withAnchor);
  });
}
