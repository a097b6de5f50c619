import type { Inline, Node } from "./nodes.js";

/** Any node, for code that only asks what it holds. Reading a field is far quicker than asking `in` first. */
export interface Holder {
  type: Node["type"];
  value?: string;
  caption?: Inline[];
  children?: readonly Node[];
}

/** Visits every node in document order, captions included. Returning false skips what a node holds. */
export function walk(nodes: readonly Node[], visit: (node: Node) => unknown): void {
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index] as Node;
    if (visit(node) === false || node.type === "text" || node.type === "inlineCode") continue;
    const { caption, children } = node as Holder;
    if (caption) walk(caption, visit);
    if (children) walk(children, visit);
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
