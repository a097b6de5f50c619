import type * as hast from "hast";
import { append } from "../common/collections.js";
import type { Address } from "../model/address.js";
import type { Block, Node } from "../model/nodes.js";
import type { Resolution } from "../model/resolution.js";

export type Hast = hast.ElementContent;

/** Turns one kind of node into hast. */
export type Handler<Kind extends Node> = (node: Kind, context: HtmlContext) => Hast | Hast[];

/** One handler for each kind of node, so that the compiler finds the one that was forgotten. */
export type Handlers<Nodes extends Node> = { [Type in Nodes["type"]]: Handler<Nodes & { type: Type }> };

/** The shapes of one kind of HTML: docbuild's own, or those that upstream's stylesheet and highlighter expect. */
export interface HtmlStyle {
  handlers: Handlers<Node>;
  /** The blocks of a list's item or a definition. Where that is tight, its paragraphs may be bare. */
  item(blocks: readonly Block[], isTight: boolean, context: HtmlContext): Hast[];
  /** An option's default or example. */
  nixValue(code: string, isExample: boolean): Hast;
  /** Whether an option's entry lists the sections that use it. */
  showsUsers: boolean;
  /** One of the fields that follow an option's description, and all of them together. */
  optionField(label: string, value: Hast[]): Hast[];
  optionFields(fields: Hast[]): Hast[];
}

export interface HtmlContext {
  style: HtmlStyle;
  resolution: Resolution;
  hrefOf(address: Address): string;
  /** Of the heading that the nodes stand under. */
  level: number;
  /** Given while records are compiled. It prints what `make` gives only once for equal values. */
  share?<Value>(make: (value: Value, context: HtmlContext) => Hast[], value: Value, context: HtmlContext): Hast[];
  /** Links cannot nest. */
  isInLink?: boolean;
  /** Given for the sake of plugins: each element and text then has its position, and this is told of it. */
  onPosition?(position: NonNullable<Node["position"]>): void;
}

export const element = (tagName: string, properties: hast.Properties, children: Hast[] = []): hast.Element => ({
  type: "element",
  tagName,
  properties,
  children,
});

export const plain = (value: string): hast.Text => ({ type: "text", value });

export const classed = (...className: string[]): hast.Properties => ({ className });

export function toHast(nodes: readonly Node[], context: HtmlContext): Hast[] {
  const result: Hast[] = [];
  for (const node of nodes) {
    const handled = (context.style.handlers[node.type] as Handler<Node>)(node, context);
    const made = node.data ? withData(node.data, handled) : handled;
    if (Array.isArray(made)) append(result, made);
    else result.push(placed(made, node, context));
  }
  return result;
}

/** Carries a position over, if anything asks for it. */
export function placed(made: Hast, { position }: Pick<Node, "position">, { onPosition }: HtmlContext): Hast {
  if (onPosition && position) {
    made.position = { start: { ...position.start }, end: { ...position.end } };
    onPosition(made.position);
  }
  return made;
}

interface HastData {
  hName?: string;
  hProperties?: hast.Properties;
  hChildren?: Hast[];
}

/** The fields by which a remark plugin says what HTML a node becomes. They are copied, since a preview keeps the node. */
function withData(data: object, made: Hast | Hast[]): Hast | Hast[] {
  const { hName, hProperties, hChildren }: HastData = data;
  const own = !Array.isArray(made) && made.type === "element" ? made : undefined;
  const children = hChildren ? structuredClone(hChildren) : (own?.children ?? [made].flat());
  const tagName = hName ?? own?.tagName;
  if (!tagName) return hChildren ? children : made;
  return element(tagName, { ...own?.properties, ...structuredClone(hProperties) }, children);
}
