// The dotted names of the options and functions on a page, and their tree.
import { breakable } from "./dom.js";

const MOST_WRAPPED = 500;

export interface Entry {
  target: HTMLElement;
  name: string;
}

export interface NameNode {
  /** The part of the name that this node adds to its parent's. */
  label: string;
  /** The `<name>` or `*` between this node and its children. */
  placeholder?: string;
  /** The option or function with this name. Absent if the name is only a prefix of others. */
  target?: HTMLElement;
  children: NameNode[];
}

interface Branch {
  target?: HTMLElement;
  below: Map<string, Branch>;
}

/** The name is the first code in an option's link or a function's heading. A notice may stand before it. */
export const entryOf = (target: HTMLElement): Entry => ({
  target,
  name: target.querySelector(":scope > a > code, :scope > code")?.textContent ?? "",
});

/** Lets names wrap at their dots, and not in mid-word on a phone. Very large pages are skipped, for speed. */
export function wrapNamesAtDots(main: HTMLElement): void {
  if (main.querySelectorAll(".options > dt, .changes > li").length > MOST_WRAPPED) return;
  for (const name of main.querySelectorAll(
    ".option-group, .options > dt > a > code, .function > .title:first-child > code, .changes code",
  ))
    if (name.childElementCount === 0) name.replaceChildren(...breakable(name.textContent ?? ""));
}

/** Splits a name at its dots, except those in quotes or angle brackets. */
export const partsOf = (name: string): string[] =>
  name.match(/(?:"(?:\\.|[^"\\])*"|<[^>]*>|\$\{[^}]*\}|[^.])+/g) ?? [name];

export const isPlaceholder = (part: string): boolean => /^(<.*>|\*)$/.test(part);

function onlyChildOf({ below }: Branch): [string, Branch] | undefined {
  return below.size === 1 ? [...below][0] : undefined;
}

const nodesUnder = ({ below }: Branch): NameNode[] => Array.from(below, ([part, branch]) => nodeOf(part, branch));

function nodeOf(label: string, branch: Branch): NameNode {
  const { target } = branch;
  const [part = "", only] = onlyChildOf(branch) ?? [];
  if (only && !target) return nodeOf(`${label}.${part}`, only);
  if (only && !only.target && isPlaceholder(part))
    return { label, target, placeholder: part, children: nodesUnder(only) };
  return { label, target, children: nodesUnder(branch) };
}

/** Builds the tree of names. Their common `prefix`, with its last dot, is left out of the nodes. */
export function treeOf(entries: Entry[]): { prefix: string; nodes: NameNode[] } {
  const root: Branch = { below: new Map() };
  for (const { name, target } of entries) {
    let branch = root;
    for (const part of partsOf(name)) {
      if (!branch.below.has(part)) branch.below.set(part, { below: new Map() });
      branch = branch.below.get(part) as Branch;
    }
    branch.target ??= target;
  }
  let [prefix, top] = ["", root];
  for (let only = onlyChildOf(top); only && !only[1].target; only = onlyChildOf(top)) {
    prefix += `${only[0]}.`;
    top = only[1];
  }
  return { prefix, nodes: nodesUnder(top) };
}

/** Where a link to a node leads. */
export const firstTargetOf = (node: NameNode): HTMLElement =>
  node.target ?? firstTargetOf(node.children[0] as NameNode);
