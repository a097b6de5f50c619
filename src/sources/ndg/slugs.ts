import type { Block } from "../../model/nodes.js";
import { AS_WRITTEN } from "../../model/resolution.js";
import { lineOf } from "../../model/text.js";
import { walk } from "../../model/walk.js";

const ENTITY_NAMES: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt" };

/** ndg makes it from the heading's HTML, and puts a hyphen for each mark that GitHub would drop. */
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
