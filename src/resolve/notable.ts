// Most of a book is plain words. These find the rest, which depends on no other text, so that a preview can keep it.
import type { Node } from "../model/nodes.js";
import { blocksOfProse, forEachProse, type Option, type Prose, type ProseField } from "../model/option.js";
import { walk } from "../model/walk.js";
import { mayNameOption } from "./listings/index.js";

function isNotable(node: Node): boolean {
  switch (node.type) {
    case "inlineCode":
      return mayNameOption(node);
    case "code":
    case "link":
    case "image":
    case "role":
    case "htmlElement":
    case "math":
    case "inlineMath":
    case "heading":
    case "footnotes":
      return true;
    default:
      return false;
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

export interface NotableProse {
  option: Option;
  field: ProseField;
  prose: Prose;
  nodes: Node[];
}

/** The texts of options that have such nodes, or faults. */
export function notableProseIn(options: readonly Option[]): NotableProse[] {
  const notable: NotableProse[] = [];
  for (const option of options) {
    forEachProse(option, (prose, field) => {
      const nodes = notableIn(blocksOfProse(prose));
      if (nodes.length > 0 || prose.read().faults.length > 0) notable.push({ option, field, prose, nodes });
    });
  }
  return notable;
}
