// The one tree that every reader yields and every writer takes. It is mdast, less the nodes that a reader resolves by
// itself (`definition` and the references to one), and with our own added. No stage changes a node once it is loaded.

import type * as mdast from "mdast";
import type { Fault } from "../diagnostics/collector.js";
import type { Origin } from "../diagnostics/origin.js";
import type { Address } from "./address.js";
import type { Words } from "./words.js";

export const ADMONITIONS = ["note", "tip", "important", "warning", "caution"] as const;
export type AdmonitionKind = (typeof ADMONITIONS)[number];

export const ROLES = ["option", "command", "file", "env", "var", "manpage"] as const;
export type RoleName = (typeof ROLES)[number];

/** An mdast parent node whose children are docbuild's node types. */
type WithChildren<Parent extends mdast.Parent, Child> = Omit<Parent, "children"> & { children: Child[] };

interface Identified extends mdast.Node {
  /** The id as the author wrote it. `Resolution.idOf` gives the final one. */
  id?: string;
}

export type Text = mdast.Text;
export type InlineCode = mdast.InlineCode;
export interface Emphasis extends WithChildren<mdast.Emphasis, Inline> {}
export interface Strong extends WithChildren<mdast.Strong, Inline> {}
export interface Delete extends WithChildren<mdast.Delete, Inline> {}
export type Styled = Emphasis | Strong | Delete;

/** Unsanitised HTML. Only plugins leave such a node in a tree, so it is trusted. */
export type Html = mdast.Html;

export interface Link extends WithChildren<mdast.Link, Inline> {
  /** Set by MyST's roles: `url` is then a label, a document or a glossary term. */
  reference?: "ref" | "doc" | "term";
  /** Whether the link is a URL in running text, which its author did not mark as a link. */
  isBare?: boolean;
  /** In a generated section: the link's destination, used in place of `url`. */
  address?: Address;
}

export type HtmlProperties = Record<string, string | number | boolean | (string | number)[] | null | undefined>;

export interface Image extends mdast.Image {
  /** The attributes of an image that was written as raw HTML. */
  properties?: HtmlProperties;
}

export interface Span extends Identified {
  type: "span";
  isKey?: boolean;
  /** The classes that docbuild does not know. */
  classes?: string[];
  /** The id need only be unique on its page, like a slug. */
  isLocal?: boolean;
  /** The glossary term that it defines. */
  term?: string;
  children: Inline[];
}

export interface Role extends mdast.Literal {
  type: "role";
  /** A role whose name is not in `ROLES` is shown as code. */
  name: string;
}

/** A translatable string of docbuild's own, such as "See also". The children replace its `{}`. */
export interface Phrase extends mdast.Node {
  type: "phrase";
  name: keyof Words;
  children: Inline[];
}

export interface FootnoteReference extends mdast.FootnoteReference {
  /** The footnote's number, counted within its source text. */
  number: number;
}

/** Raw HTML that has passed the sanitiser. */
export interface HtmlElement extends mdast.Node {
  type: "htmlElement";
  tagName: string;
  properties: HtmlProperties;
  children: (Inline | Block)[];
}

/** TeX that stands between blocks. */
export interface BlockMath extends mdast.Literal {
  type: "math";
}

export interface InlineMath extends mdast.Literal {
  type: "inlineMath";
  /** Whether the formula is shown on a line of its own, though it is written within a paragraph. */
  isDisplay?: boolean;
}

export type Formula = BlockMath | InlineMath;

export type Inline =
  | Text
  | InlineMath
  | InlineCode
  | Styled
  | mdast.Break
  | Link
  | Image
  | Span
  | Role
  | Phrase
  | FootnoteReference
  | HtmlElement
  | Html;

export interface Paragraph extends WithChildren<mdast.Paragraph, Inline> {}
export interface Heading extends WithChildren<mdast.Heading, Inline>, Pick<Identified, "id"> {
  /** The heading's text before typography and emoji, if those may change its slug. */
  typed?: string;
  /** The heading's id on its page, if the dialect has its own rule for slugs. */
  slug?: string;
}
export interface Code extends mdast.Code {
  /** The lines to highlight, counted from 1. */
  marked?: number[];
  /** Whether the listing is left out when examples are tested. */
  isIgnored?: boolean;
  /** For code included from a file: maps an offset in `value` to its place in that file. */
  source?: Origin;
}
export interface Blockquote extends WithChildren<mdast.Blockquote, Block> {}
export interface List extends WithChildren<mdast.List, ListItem> {}
/** In a generated section, an item that describes a removed option or function carries its id. */
export interface ListItem extends WithChildren<mdast.ListItem, Block>, Pick<Identified, "id"> {}
/** The first row is the header. */
export interface Table extends WithChildren<mdast.Table, TableRow> {}
export interface TableRow extends WithChildren<mdast.TableRow, TableCell> {}
export interface TableCell extends WithChildren<mdast.TableCell, Inline> {}

export interface DefinitionList extends mdast.Node {
  type: "definitionList";
  children: (Term | Description)[];
}

export interface Term extends mdast.Node {
  type: "term";
  children: Inline[];
}

export interface Description extends mdast.Node {
  type: "description";
  /** As in an mdast list: false means tight, with no space between paragraphs. */
  spread?: boolean;
  children: Block[];
}

/** The title of its parent, whose first child it is. */
export interface Caption extends mdast.Node {
  type: "caption";
  children: Inline[];
}

interface Fenced extends Identified {
  /** The classes that docbuild does not know, or the name of an unknown directive. */
  classes?: string[];
  children: (Caption | Block)[];
}

export interface Admonition extends Fenced {
  type: "admonition";
  kind: AdmonitionKind;
}

export interface Exhibit extends Fenced {
  type: "example" | "figure";
}

export interface Div extends Fenced {
  type: "div";
  /**
   * How the div is shown, if not as plain content. A listing is a caption and its code. A tab starts with its label.
   */
  look?: "folded" | "card" | "grid" | "listing" | "tabs" | "tab";
  /** Whether a folded div starts open. */
  isOpen?: boolean;
  /** The key that selects this tab together with others, if it is not the label. */
  sync?: string;
  /** The tab that is open until the reader chooses. */
  isSelected?: boolean;
}

export type Captioned = Admonition | Exhibit | Div;

export interface FootnoteDefinition extends WithChildren<mdast.FootnoteDefinition, Block> {
  number: number;
}

/** All the notes of a text, at its end. */
export interface Footnotes extends mdast.Node {
  type: "footnotes";
  children: FootnoteDefinition[];
}

export interface IncludeLine extends Pick<mdast.Node, "position"> {
  text: string;
}

export interface DirectiveOption extends Pick<mdast.Node, "position"> {
  key: string;
  value: string;
}

/** The arguments of MyST's `{include}` or `{literalinclude}`. */
export interface FileDirective {
  path: string;
  options: DirectiveOption[];
  /** Whether the file is shown as code. Otherwise it is read as Markdown. */
  isListing: boolean;
}

/** An `{=include=}` block, or a directive that names a file. Loading the book replaces it, so no writer sees one. */
export interface Include extends mdast.Node {
  type: "include";
  /** The words after `{=include=}`, or the directive's name. */
  words: string[];
  lines: IncludeLine[];
  directive?: FileDirective;
}

/** MyST's list of child pages. Loading the book replaces it too. */
export interface Toctree extends mdast.Node {
  type: "toctree";
  title?: string;
  lines: IncludeLine[];
}

export type Block =
  | Paragraph
  | Heading
  | Code
  | BlockMath
  | Blockquote
  | List
  | mdast.ThematicBreak
  | Table
  | DefinitionList
  | Captioned
  | Footnotes
  | HtmlElement
  | Html
  | Include
  | Toctree;

export type Node = Inline | Block | ListItem | TableRow | TableCell | Term | Description | Caption | FootnoteDefinition;

/** A file may open with front matter. */
export type Root = WithChildren<mdast.Root, Block | mdast.Yaml>;

interface OwnInlines {
  span: Span;
  role: Role;
  inlineMath: InlineMath;
  phrase: Phrase;
  htmlElement: HtmlElement;
}

interface OwnBlocks {
  definitionList: DefinitionList;
  admonition: Admonition;
  exhibit: Exhibit;
  math: BlockMath;
  div: Div;
  footnotes: Footnotes;
  htmlElement: HtmlElement;
  include: Include;
  toctree: Toctree;
}

declare module "mdast" {
  interface PhrasingContentMap extends OwnInlines {}
  interface BlockContentMap extends OwnBlocks {}
  interface RootContentMap extends OwnInlines, OwnBlocks {
    term: Term;
    description: Description;
    caption: Caption;
  }
}

export const text = (value: string): Text => ({ type: "text", value });
export const inlineCode = (value: string): InlineCode => ({ type: "inlineCode", value });
export const paragraph = (...children: Inline[]): Paragraph => ({ type: "paragraph", children });
export const phrase = (name: keyof Words, ...children: Inline[]): Phrase => ({ type: "phrase", name, children });

export function anchor(id: string, position?: mdast.Node["position"]): Span {
  return { type: "span", id, children: [], position };
}

/** Wraps a caption in a node to spread before its siblings. Empty if there is no caption. */
export const captionOf = (children: Inline[] | undefined): Caption[] =>
  children ? [{ type: "caption", children }] : [];

/** A node's caption, and its other children. */
export function partsOf({ children }: Captioned): { caption?: Inline[]; blocks: Block[] } {
  const [first] = children;
  if (first?.type !== "caption") return { blocks: children as Block[] };
  return { caption: first.children, blocks: children.slice(1) as Block[] };
}

/** Whether a node is an include that is replaced, in place, by a code listing. */
export const isListingInclude = (node: Node): boolean =>
  node.type === "include" && (node.directive?.isListing ?? node.words[0] === "code");

/** Whether a node is an include that adds to the outline. */
export const isOutlineInclude = (node: Node): boolean =>
  node.type === "include" && !node.directive && !isListingInclude(node);

export const blocksIn = ({ children }: Root): Block[] =>
  (children[0]?.type === "yaml" ? children.slice(1) : children) as Block[];

export const headingDepth = (depth: number): Heading["depth"] => Math.min(6, depth) as Heading["depth"];

/** A fault found while parsing. `node` is set if the fault is an unknown node, which a plugin may still handle. */
export interface TreeFault extends Fault {
  node?: Node;
}

/** The result of parsing a text. */
export interface Parsed {
  tree: Root;
  faults: TreeFault[];
}
