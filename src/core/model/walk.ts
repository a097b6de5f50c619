import type { Position } from "unist";
import type { Node } from "./nodes.js";

/** A loose view of any node. Reading a field that may be absent is far quicker than testing with `in` first. */
export interface AnyNode {
  value?: string;
  children?: readonly Node[];
}

/** Visits every node in document order. Returning false skips the node's children. */
export function walk(nodes: readonly Node[], visit: (node: Node) => unknown): void {
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index] as Node;
    if (visit(node) === false || node.type === "text") continue;
    const { children } = node as AnyNode;
    if (children) walk(children, visit);
  }
}

/** From the start of the first of some nodes to the end of the last. */
export function spanning(nodes: readonly Node[]): Position | undefined {
  const [start, end] = [nodes[0]?.position?.start, nodes.at(-1)?.position?.end];
  return start && end && { start, end };
}

/** For a reader that is still building: gives each node that has no position its parent's. */
export function fillPositions(nodes: readonly Node[], position: Position | undefined): void {
  for (const node of nodes) {
    node.position ??= position;
    fillPositions((node as AnyNode).children ?? [], node.position);
  }
}
