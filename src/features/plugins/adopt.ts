// Normalises the mdast that a plugin returns to the nodes that every writer knows.

import type * as mdast from "mdast";
import type { Position } from "unist";
import { isRecord } from "../../core/common/collections.js";
import type { Fault } from "../../core/diagnostics/collector.js";
import { rangeOf } from "../../core/diagnostics/lines.js";
import {
  blocksIn,
  type FootnoteDefinition,
  type FootnoteReference,
  type Node,
  type Parsed,
  type Root,
} from "../../core/model/nodes.js";
import { walk } from "../../core/model/walk.js";

type AnyNode = mdast.Node & { value?: unknown; children?: AnyNode[] } & Record<string, unknown>;

/** For each known node type, the defaults of the fields that writers need. */
const DEFAULTS: Record<Node["type"] | "yaml", object> = {
  text: { value: "" },
  inlineCode: { value: "" },
  code: { value: "" },
  math: { value: "" },
  inlineMath: { value: "" },
  html: { value: "" },
  yaml: { value: "" },
  role: { name: "", value: "" },
  break: {},
  thematicBreak: {},
  image: { url: "" },
  footnoteReference: { identifier: "" },
  include: { words: [], lines: [] },
  toctree: { lines: [] },
  link: { url: "", children: [] },
  heading: { depth: 1, children: [] },
  phrase: { name: "untitled", children: [] },
  admonition: { kind: "note", children: [] },
  htmlElement: { tagName: "span", properties: {}, children: [] },
  footnoteDefinition: { identifier: "", children: [] },
  emphasis: { children: [] },
  strong: { children: [] },
  delete: { children: [] },
  span: { children: [] },
  paragraph: { children: [] },
  blockquote: { children: [] },
  list: { children: [] },
  listItem: { children: [] },
  table: { children: [] },
  tableRow: { children: [] },
  tableCell: { children: [] },
  definitionList: { children: [] },
  term: { children: [] },
  description: { children: [] },
  caption: { children: [] },
  example: { children: [] },
  figure: { children: [] },
  div: { children: [] },
  footnotes: { children: [] },
};

const HOLDS_INLINES = /^(paragraph|heading|tableCell|term|caption|emphasis|strong|delete|link|span|phrase)$/;

export function adopt(root: mdast.Root): Parsed {
  const normaliser = new TreeNormaliser(root as AnyNode);
  const children = normaliser.childrenOf(root as AnyNode, false, root.position) as unknown as Root["children"];
  const tree: Root = { ...root, children };
  normaliser.addNotes(tree);
  return { tree, faults: normaliser.faults };
}

class TreeNormaliser {
  readonly faults: Fault[] = [];
  readonly #definitions = new Map<unknown, AnyNode>();
  readonly #notes: FootnoteDefinition[] = [];
  /** The nodes met so far. A plugin may put one node in several places, and each repeat is copied. */
  readonly #seen = new Set<AnyNode>();

  constructor(root: AnyNode) {
    const collect = (node: AnyNode): void => {
      if (node?.type === "definition" && !this.#definitions.has(node.identifier))
        this.#definitions.set(node.identifier, node);
      if (Array.isArray(node?.children)) node.children.forEach(collect);
    };
    collect(root);
  }

  childrenOf({ children }: AnyNode, isInLine: boolean, position?: Position): AnyNode[] {
    const nodes = Array.isArray(children) ? children.filter(isRecord) : [];
    return nodes.flatMap((child) => this.#adopt(child, isInLine, position));
  }

  #adopt(original: AnyNode, isInLine: boolean, around?: Position): AnyNode[] {
    const node = this.#known(
      this.#seen.has(original) || Object.isFrozen(original) ? { ...original } : original,
      isInLine,
      around,
    );
    this.#seen.add(original);
    if (!node) return [];
    // A position without offsets cannot be located in this text, so use the parent's.
    if (node.position?.start?.offset === undefined) node.position = around;
    const defaults = DEFAULTS[node.type as Node["type"]];
    for (const [key, value] of Object.entries(defaults)) node[key] ??= value;
    if (node.value !== undefined) node.value = String(node.value);
    if (!("children" in defaults)) return [node];
    const holdsInlines = HOLDS_INLINES.test(node.type) || (node.type === "htmlElement" && isInLine);
    node.children = this.childrenOf(node, holdsInlines, node.position);
    if (node.type === "footnotes") return node.children;
    if (node.type !== "footnoteDefinition") return [node];
    this.#notes.push(node as unknown as FootnoteDefinition);
    return [];
  }

  #known(node: AnyNode, isInLine: boolean, around?: Position): AnyNode | undefined {
    const { type, value, children, data, position = around } = node;
    if (Object.hasOwn(DEFAULTS, type)) return node;
    if (type === "definition") return undefined;
    if (type === "linkReference" || type === "imageReference") {
      const { url = "", title } = this.#definitions.get(node.identifier) ?? ({} as AnyNode);
      return { ...node, type: type === "linkReference" ? "link" : "image", url, title };
    }
    if (type !== "root" && !(isRecord(data) && data.hName)) {
      const message = `a plugin left a node of the type "${type}", which docbuild does not know, so only its text is kept`;
      const hint = "turn it into one of mdast's nodes, or give it a data.hName";
      this.faults.push({ code: "plugin-unsupported", message, hint, at: rangeOf({ position }) });
    }
    const content = children ?? (value === undefined ? [] : [{ type: isInLine ? "text" : "code", value }]);
    return { type: isInLine ? "span" : "div", children: content, data, position };
  }

  /** Appends the footnotes to the tree, numbered in the order of their first references. */
  addNotes(tree: Root): void {
    const numbers = new Map<string, number>();
    const number = (node: FootnoteReference | FootnoteDefinition): void => {
      if (!numbers.has(node.identifier)) numbers.set(node.identifier, numbers.size + 1);
      node.number = numbers.get(node.identifier) as number;
    };
    walk([...blocksIn(tree), ...this.#notes], (node) => {
      if (node.type === "footnoteReference") number(node);
    });
    this.#notes.forEach(number);
    const notes = this.#notes.sort((a, b) => a.number - b.number);
    if (notes.length > 0) tree.children.push({ type: "footnotes", children: notes, position: notes[0]?.position });
  }
}
