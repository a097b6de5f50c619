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

/** One of mdast's parents, with children that are all ours. */
type Holding<Parent extends mdast.Parent, Child> = Omit<Parent, "children"> & { children: Child[] };

interface Identified extends mdast.Node {
  /** As its author wrote it. `Resolution.idOf` has the last word. */
  id?: string;
}

export type Text = mdast.Text;
export type InlineCode = mdast.InlineCode;
export interface Emphasis extends Holding<mdast.Emphasis, Inline> {}
export interface Strong extends Holding<mdast.Strong, Inline> {}
export interface Delete extends Holding<mdast.Delete, Inline> {}
export type Styled = Emphasis | Strong | Delete;

/** HTML as text. Only a plugin leaves one in a tree, and so it is trusted. */
export type Html = mdast.Html;

export interface Link extends Holding<mdast.Link, Inline> {
  /** Set by MyST's roles: `url` is then a label, a document or a glossary term. */
  reference?: "ref" | "doc" | "term";
  /** It is a URL in running text, which its author did not mark as a link. */
  isBare?: boolean;
  /** In a generated section: where it leads, in place of `url`. */
  address?: Address;
}

export type HtmlProperties = Record<string, string | number | boolean | (string | number)[] | null | undefined>;

export interface Image extends mdast.Image {
  /** From raw HTML. */
  properties?: HtmlProperties;
}

export interface Span extends Identified {
  type: "span";
  isKey?: boolean;
  /** Those that docbuild does not know. */
  classes?: string[];
  /** The id need only be unique on its page, like a slug. */
  isLocal?: boolean;
  /** The glossary term that it defines. */
  term?: string;
  children: Inline[];
}

export interface Role extends mdast.Literal {
  type: "role";
  /** One that is not among `ROLES` is shown as code. */
  name: string;
}

/** Words of docbuild's own, such as "See also". Its children fill their gap. */
export interface Phrase extends mdast.Node {
  type: "phrase";
  name: keyof Words;
  children: Inline[];
}

export interface FootnoteReference extends mdast.FootnoteReference {
  /** Counted within its text. */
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
  /** It is written within a paragraph, and shown on a line of its own. */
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

export interface Paragraph extends Holding<mdast.Paragraph, Inline> {}
export interface Heading extends Holding<mdast.Heading, Inline>, Pick<Identified, "id"> {
  /** Its words before typography, where that may change its slug. */
  typed?: string;
  /** The id on its page, if its dialect has a rule of its own for that. */
  slug?: string;
}
export interface Code extends mdast.Code {
  /** The lines to stress, counted from 1. */
  marked?: number[];
  /** It is not to be tested. */
  isIgnored?: boolean;
  /** If it was included from a file: locates an offset in its value. */
  source?: Origin;
}
export interface Blockquote extends Holding<mdast.Blockquote, Block> {}
export interface List extends Holding<mdast.List, ListItem> {}
/** In a generated section, its id is that of something removed, which it tells of. */
export interface ListItem extends Holding<mdast.ListItem, Block>, Pick<Identified, "id"> {}
/** Its first row is the head. */
export interface Table extends Holding<mdast.Table, TableRow> {}
export interface TableRow extends Holding<mdast.TableRow, TableCell> {}
export interface TableCell extends Holding<mdast.TableCell, Inline> {}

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
  /** As for a list: unless it is false, its paragraphs stand apart. */
  spread?: boolean;
  children: Block[];
}

/** The title of its parent, whose first child it is. */
export interface Caption extends mdast.Node {
  type: "caption";
  children: Inline[];
}

interface Fenced extends Identified {
  /** Those that docbuild does not know, or the name of such a directive. */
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
  /** How it is shown, if not as plain content. A listing is a caption and its code. A tab starts with its label. */
  look?: "folded" | "card" | "grid" | "listing" | "tabs" | "tab";
  /** What a tab is chosen by, if not its label. */
  sync?: string;
  /** The tab that is open until the reader chooses. */
  isSelected?: boolean;
}

export type Captioned = Admonition | Exhibit | Div;

export interface FootnoteDefinition extends Holding<mdast.FootnoteDefinition, Block> {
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

/** What MyST's `{include}` or `{literalinclude}` says. */
export interface FileDirective {
  path: string;
  options: DirectiveOption[];
  /** Or else the file is Markdown. */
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
export type Root = Holding<mdast.Root, Block | mdast.Yaml>;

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

/** The first child of a node that has a caption, and nothing for one that has none. */
export const captionOf = (children: Inline[] | undefined): Caption[] =>
  children ? [{ type: "caption", children }] : [];

/** A node's caption, and its other children. */
export function partsOf({ children }: Captioned): { caption?: Inline[]; blocks: Block[] } {
  const [first] = children;
  if (first?.type !== "caption") return { blocks: children as Block[] };
  return { caption: first.children, blocks: children.slice(1) as Block[] };
}

/** Whether it is an include that stands where it is written, as a listing. */
export const isListingInclude = (node: Node): boolean =>
  node.type === "include" && (node.directive?.isListing ?? node.words[0] === "code");

/** Whether it is an include that adds to the outline. */
export const isOutlineInclude = (node: Node): boolean =>
  node.type === "include" && !node.directive && !isListingInclude(node);

export const blocksIn = ({ children }: Root): Block[] =>
  (children[0]?.type === "yaml" ? children.slice(1) : children) as Block[];

export const headingDepth = (depth: number): Heading["depth"] => Math.min(6, depth) as Heading["depth"];

/** A fault in a text. If it is about a node that docbuild does not know, a plugin may yet take that node. */
export interface TreeFault extends Fault {
  node?: Node;
}

/** What reading a text gives. */
export interface Parsed {
  tree: Root;
  faults: TreeFault[];
}
