import type { Element, ElementContent, Properties } from "hast";
import type { Address, Node } from "../../tree/nodes.js";
import { escapeHtml } from "./markup.js";

/** `theme` is docbuild's own. `classic` has the shapes that upstream's stylesheet and highlighter expect. */
export type HtmlStyle = "theme" | "classic";

export interface HtmlContext {
  style: HtmlStyle;
  hrefOf(address: Address): string;
  /** Of the heading that the nodes stand under. */
  level: number;
  /** Links cannot nest. */
  isInLink?: boolean;
}

export type Hast = ElementContent | ElementContent[];

/** Turns nodes into hast, for a handler's children. */
export type Convert = (nodes: readonly Node[], context: HtmlContext) => ElementContent[];

/** One handler for each kind of node, so that the compiler finds the one that was forgotten. */
export type Handlers<Nodes extends Node> = {
  [Type in Nodes["type"]]: (node: Nodes & { type: Type }, context: HtmlContext, convert: Convert) => Hast;
};

export const element = (tagName: string, properties: Properties, children: ElementContent[] = []): Element => ({
  type: "element",
  tagName,
  properties,
  children,
});

/** HTML that is escaped already. */
export const raw = (value: string): ElementContent => ({ type: "raw", value }) as unknown as ElementContent;

/** Text. It is escaped here, since the serialiser's general escaping would take a third of its time. */
export const plain = (value: string): ElementContent => raw(escapeHtml(value));

export const classed = (...className: string[]): Properties => ({ className });
