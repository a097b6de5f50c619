import type { Div, Heading, Node } from "../model/nodes.js";
import { spanning } from "../model/walk.js";

/**
 * Cuts the content of `::: {.tabs}` at each heading that is no deeper than the first. A label stays a heading, and so
 * has an id. What comes before the first stands above the tabs.
 */
export function tabsAtHeadings(children: Node[]): Node[] {
  const first = children.find((child): child is Heading => child.type === "heading");
  const result: Node[] = [];
  let tab: Div | undefined;
  for (const child of children) {
    if (first && child.type === "heading" && child.depth <= first.depth) {
      tab = { type: "div", look: "tab", children: [] };
      result.push(tab);
    }
    ((tab?.children ?? result) as Node[]).push(child);
    if (tab) tab.position = spanning(tab.children);
  }
  return result;
}
