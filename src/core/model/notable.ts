// Most of a book is plain words, which mean and look the same in any book. A resolution only speaks of the other nodes,
// which are called notable.
import { memoize } from "../common/memoize.js";
import { isNixListing } from "./listing.js";
import { DOTTED_NAME } from "./name-tree.js";
import type { Block, Node } from "./nodes.js";
import { blocksOfProse, forEachProse, type Option, type Prose, type ProseField } from "./option.js";
import { walk } from "./walk.js";

function isNotable(node: Node): boolean {
  switch (node.type) {
    case "text":
    case "paragraph":
      return false;
    case "inlineCode":
      return DOTTED_NAME.test(node.value);
    case "code":
      return isNixListing(node);
    case "link":
      return node.children.length === 0 || node.reference !== undefined || !node.url.startsWith("https://");
    case "role":
      return node.name === "option" || node.name === "manpage";
    case "image":
    case "htmlElement":
    case "math":
    case "inlineMath":
    case "heading":
    case "span":
    case "footnotes":
    case "footnoteReference":
    case "footnoteDefinition":
    case "example":
    case "figure":
      return true;
    default:
      return Boolean((node as { id?: string }).id);
  }
}

/** The nodes that may lead somewhere, or need a name or a check, in their order. */
export function notableIn(nodes: readonly Node[]): Node[] {
  const notable: Node[] = [];
  walk(nodes, (node) => {
    if (isNotable(node)) notable.push(node);
  });
  return notable;
}

export const notableInBlock = memoize((block: Block): readonly Node[] => notableIn([block]));

export interface NotableProse {
  option: Option;
  field: ProseField;
  prose: Prose;
  nodes: readonly Node[];
}

/** The texts of options that have notable nodes, or faults. */
export const notableProseIn = memoize((options: readonly Option[]): readonly NotableProse[] => {
  const notable: NotableProse[] = [];
  for (const option of options) {
    forEachProse(option, (prose, field) => {
      if (prose.bareWords !== undefined) return;
      const nodes = notableIn(blocksOfProse(prose));
      if (nodes.length > 0 || prose.read().faults.length > 0) notable.push({ option, field, prose, nodes });
    });
  }
  return notable;
});
