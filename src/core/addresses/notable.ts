// Most of a book is plain words. These find the rest, which depends on no other text, so that a preview can keep it.
import { DOTTED_NAME } from "../model/name-tree.js";
import type { Block, Node } from "../model/nodes.js";
import { blocksOfProse, forEachProse, type Option, type Prose, type ProseField } from "../model/option.js";
import { walk } from "../model/walk.js";
import { hasLocalIds } from "./local-ids.js";

function isNotable(node: Node): boolean {
  switch (node.type) {
    case "inlineCode":
      return DOTTED_NAME.test(node.value);
    case "code":
    case "link":
    case "image":
    case "role":
    case "htmlElement":
    case "math":
    case "inlineMath":
      return true;
    default:
      return hasLocalIds(node);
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

export const notableInBlock = (block: Block): Node[] => notableIn([block]);

export interface NotableProse {
  option: Option;
  field: ProseField;
  prose: Prose;
  nodes: Node[];
  /** Whether it has faults, or something to name. */
  needsSettling: boolean;
}

/** The texts of options that have such nodes, or faults. */
export function notableProseIn(options: readonly Option[]): NotableProse[] {
  const notable: NotableProse[] = [];
  for (const option of options) {
    forEachProse(option, (prose, field) => {
      if (prose.bareWords !== undefined) return;
      const nodes = notableIn(blocksOfProse(prose));
      const needsSettling = prose.read().faults.length > 0 || nodes.some(hasLocalIds);
      if (nodes.length > 0 || needsSettling) notable.push({ option, field, prose, nodes, needsSettling });
    });
  }
  return notable;
}
