import type { Section } from "../model/book.js";
import type { Heading, Node } from "../model/nodes.js";

/** A logo or a line of badges may stand above the title. */
const BLOCKS_SEARCHED = 4;

/** Gives an untitled front page the `<h1>` inside the HTML that opens it, where many READMEs centre it. */
export function takeInnerTitle(root: Section): boolean {
  if (root.position || root.label) return false;
  for (const [index, block] of root.content.slice(0, BLOCKS_SEARCHED).entries()) {
    if (block.type !== "htmlElement") continue;
    const title = titleInside(block);
    if (!title) continue;
    const { id, children, typed, slug, position } = title;
    Object.assign(root, { id, title: children, typed, slug, position });
    root.content[index] = without(title, block);
    return true;
  }
  return false;
}

function titleInside(node: Node): Heading | undefined {
  if (node.type === "heading") return node.depth === 1 ? node : undefined;
  const isWrapper = node.type === "htmlElement" && !/^(details|blockquote)$/.test(node.tagName);
  return isWrapper ? node.children.map(titleInside).find(Boolean) : undefined;
}

function without<Kind extends Node>(title: Node, node: Kind): Kind {
  if (node.type !== "htmlElement") return node;
  return { ...node, children: node.children.filter((child) => child !== title).map((child) => without(title, child)) };
}
