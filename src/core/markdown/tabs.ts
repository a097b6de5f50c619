import type { Div, Heading, Node } from "../model/nodes.js";
import { spanning } from "../model/walk.js";

/**
 * Splits `::: {.tabs}` into a tab at each heading no deeper than the first. Labels stay headings, so they keep ids.
 * Content before the first heading stays above the tabs.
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
