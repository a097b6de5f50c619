import type { Inline, Node } from "./nodes.js";

/** Visits every node in document order, captions included. Returning false skips what a node holds. */
export function walk(nodes: readonly Node[], visit: (node: Node) => unknown): void {
  for (const node of nodes) {
    if (visit(node) === false) continue;
    if ("caption" in node && node.caption) walk(node.caption, visit);
    if ("children" in node) walk(node.children, visit);
  }
}

/** A deep copy that later stages may change, several times faster than structuredClone. */
export function copyNodes<T extends Node>(nodes: readonly T[]): T[] {
  return nodes.map((node: Node): Node => {
    if (node.type === "text" || node.type === "inlineCode") return node;
    const copy = { ...node };
    if ("caption" in copy && copy.caption) copy.caption = copyNodes(copy.caption);
    if ("children" in copy) (copy as { children: Node[] }).children = copyNodes<Node>(copy.children);
    return copy;
  }) as T[];
}

/** Inline content as it can be shown again elsewhere, inside a link: without ids, links and footnotes. */
export function asLabel(nodes: readonly Inline[]): Inline[] {
  return nodes.flatMap((node): Inline[] => {
    switch (node.type) {
      case "footnoteReference":
        return [];
      case "link":
        return asLabel(node.children);
      case "span":
        return node.isKey ? [{ type: "span", isKey: true, children: asLabel(node.children) }] : asLabel(node.children);
      case "emphasis":
      case "strong":
      case "delete":
        return [{ type: node.type, children: asLabel(node.children) }];
      case "role":
        return [{ type: "role", name: node.name, value: node.value }];
      case "image":
        return [{ type: "text", value: node.alt }];
      case "htmlElement":
        return asLabel(node.children as Inline[]);
      default:
        return [node];
    }
  });
}

/** `array.push(...items)` overflows the stack on very long lists. */
export function append<T>(array: T[], items: Iterable<T>): void {
  for (const item of items) array.push(item);
}
