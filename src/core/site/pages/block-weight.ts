import type { Cache } from "../../host/cache.js";
import type { Block, Node } from "../../model/nodes.js";
import type { Resolution } from "../../model/resolution.js";
import { walk } from "../../model/walk.js";
import { weightOf } from "./weight.js";

/** The nodes whose weight depends on the resolution. */
function variablesIn(block: Block): Node[] {
  const variables: Node[] = [];
  walk([block], (node) => {
    if (node.type === "link" || node.type === "image" || node.type === "phrase" || node.type === "code")
      variables.push(node);
  });
  return variables;
}

/** A preview weighs a block again only when its links or listings have changed in weight. */
export function blockWeight(block: Block, resolution: Resolution, cache: Cache): number {
  const stateOf = (node: Node): number | undefined => {
    if (node.type === "code") return resolution.codeLinks.get(node)?.length;
    if (node.type !== "link") return weightOf([node], resolution);
    // Its own text cannot have changed.
    return resolution.urlOf(node).length + weightOf(resolution.resolvedLinkOf(node).label ?? [], resolution);
  };
  const inputsOf = (): unknown[] => cache.derive(block, variablesIn).map(stateOf);
  return cache.getFor(block, "weight", inputsOf, () => weightOf([block], resolution));
}
