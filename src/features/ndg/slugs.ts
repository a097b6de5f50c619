import type { Block } from "../../core/model/nodes.js";
import { idFromName } from "../../core/model/option-id.js";
import { AS_WRITTEN } from "../../core/model/resolution.js";
import { lineOf } from "../../core/model/text.js";
import { walk } from "../../core/model/walk.js";

const ENTITY_NAMES: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt" };

/** ndg's heading slug. It is made from the escaped HTML, with a hyphen for each character that GitHub would drop. */
const ndgSlug = (words: string): string =>
  words
    .toLowerCase()
    .replace(/[&<>]/g, (mark) => `-${ENTITY_NAMES[mark]}-`)
    .replace(/[^\p{Alphabetic}\p{N}_-]/gu, "-")
    .replace(/^-+|(?<!-)-+$/g, "");

export function addSlugs(blocks: Block[]): void {
  walk(blocks, (node) => {
    if (node.type === "heading" && !node.id) node.slug = ndgSlug(lineOf(node.children, AS_WRITTEN)) || undefined;
  });
}

/** An option's id as ndg writes it today, and as its older releases did. */
export function ndgOptionIds(name: string): string[] {
  const id = idFromName(`option-${name}`);
  return [id, id.replaceAll(".", "_")];
}
