import type * as hast from "hast";
import { append } from "../common/collections.js";
import type { Origin } from "../diagnostics/origin.js";
import type { Address } from "../model/address.js";
import type { Block, Node } from "../model/nodes.js";
import type { Resolution } from "../model/resolution.js";

export type Hast = hast.ElementContent;

/** Turns one kind of node into hast. */
export type Handler<Kind extends Node> = (node: Kind, context: HtmlContext) => Hast | Hast[];

/** One handler for each kind of node, so that the compiler finds the one that was forgotten. */
export type Handlers<Nodes extends Node> = { [Type in Nodes["type"]]: Handler<Nodes & { type: Type }> };

/** The markup of one flavour of HTML: docbuild's own, or what upstream's stylesheet and highlighter expect. */
export interface HtmlStyle {
  handlers: Handlers<Node>;
  /** Renders the blocks of a list item or a definition. In a tight one, paragraphs may lose their `<p>`. */
  item(blocks: readonly Block[], isTight: boolean, context: HtmlContext): Hast[];
  /** An option's default or example. */
  nixValue(code: string, isExample: boolean): Hast;
  /** Whether an option's entry lists the sections that use it. */
  showsUsers: boolean;
  /** `optionField` renders one field after an option's description, and `optionFields` wraps them all. */
  optionField(label: string, value: Hast[]): Hast[];
  optionFields(fields: Hast[]): Hast[];
}

export interface HtmlContext {
  style: HtmlStyle;
  resolution: Resolution;
  hrefOf(address: Address): string;
  /** The level of the heading that the nodes are under. */
  level: number;
  /** Set while records are compiled. It caches the printed result of `make` for equal values. */
  share?<Value>(make: (value: Value, context: HtmlContext) => Hast[], value: Value, context: HtmlContext): Hast[];
  /** Whether the nodes are inside a link, since links cannot nest. */
  isInLink?: boolean;
  /** Set when plugins run. Elements and texts then get source positions, and this is called with each. */
  onPosition?(position: NonNullable<Node["position"]>): void;
  /** Given with `onPosition`: the context for the nodes of another text, such as an option's description. */
  within?(origin: Origin): HtmlContext;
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

/** Copies a node's source position to its hast node, if `onPosition` is set. */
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

/** Applies a remark plugin's `hName`, `hProperties` and `hChildren`. They are cloned, as a preview reuses the node. */
function withData(data: object, made: Hast | Hast[]): Hast | Hast[] {
  const { hName, hProperties, hChildren }: HastData = data;
  const own = !Array.isArray(made) && made.type === "element" ? made : undefined;
  const children = hChildren ? structuredClone(hChildren) : (own?.children ?? [made].flat());
  const tagName = hName ?? own?.tagName;
  if (!tagName) return hChildren ? children : made;
  return element(tagName, { ...own?.properties, ...structuredClone(hProperties) }, children);
}
