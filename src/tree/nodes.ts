// The one tree that every reader yields and every writer takes: mdast's nodes where it has them, and our own.

/** A stretch of the text that was parsed. An `Origin` turns it into a file, line and column. */
export interface Range {
  offset: number;
  length: number;
}

/** Where an id lives in the declared layout. */
export interface Address {
  page: string;
  id: string;
}

export const ADMONITIONS = ["note", "tip", "important", "warning", "caution"] as const;
export type AdmonitionKind = (typeof ADMONITIONS)[number];

export const ROLES = ["option", "command", "file", "env", "var", "manpage"] as const;
export type RoleName = (typeof ROLES)[number];

interface Placed {
  at?: Range;
}

interface Identified extends Placed {
  id?: string;
}

export interface Text {
  type: "text";
  value: string;
}

export interface InlineCode {
  type: "inlineCode";
  value: string;
}

export interface Styled {
  type: "emphasis" | "strong" | "delete";
  children: Inline[];
}

export interface Break {
  type: "break";
}

export interface Link extends Placed {
  type: "link";
  url: string;
  title?: string;
  children: Inline[];
  /** Set by MyST's roles: `url` is then a label, a document or a glossary term. */
  reference?: "ref" | "doc" | "term";
  /** Once resolved: the place in this book that it leads to. */
  address?: Address;
  /** Once resolved: its text is the target's label. */
  isLabelled?: boolean;
  /** Once resolved: there is nowhere to go, so only the text is shown. */
  isDead?: boolean;
}

export interface Image extends Placed {
  type: "image";
  url: string;
  alt: string;
  title?: string;
  /** From raw HTML. */
  properties?: HtmlProperties;
}

export interface Span extends Identified {
  type: "span";
  isKey?: boolean;
  /** The id need only be unique on its page, like a slug. */
  isLocal?: boolean;
  /** The glossary term that it defines. */
  term?: string;
  children: Inline[];
}

export interface Role extends Placed {
  type: "role";
  name: RoleName;
  value: string;
  /** Once resolved: a manpage's URL, or an option's in another manual. */
  url?: string;
  /** Once resolved: the option in this book. */
  address?: Address;
}

export interface FootnoteReference extends Identified {
  type: "footnoteReference";
  label: string;
  number: number;
  address?: Address;
}

export type HtmlProperties = Record<string, string | number | boolean | (string | number)[] | null | undefined>;

/** Raw HTML that has passed the sanitiser. */
export interface HtmlElement {
  type: "htmlElement";
  tagName: string;
  properties: HtmlProperties;
  children: (Inline | Block)[];
}

export type Inline = Text | InlineCode | Styled | Break | Link | Image | Span | Role | FootnoteReference | HtmlElement;

export interface Paragraph {
  type: "paragraph";
  /** In a tight list, where it is no paragraph to the eye. */
  isTight?: boolean;
  children: Inline[];
}

export interface Heading extends Identified {
  type: "heading";
  depth: number;
  children: Inline[];
}

export interface Code {
  type: "code";
  lang?: string;
  value: string;
  caption?: Inline[];
}

export interface Blockquote {
  type: "blockquote";
  children: Block[];
}

export interface List {
  type: "list";
  ordered: boolean;
  start?: number;
  spread: boolean;
  children: ListItem[];
}

export interface ListItem {
  type: "listItem";
  checked?: boolean;
  children: Block[];
}

export interface ThematicBreak {
  type: "thematicBreak";
}

export type Alignment = "left" | "center" | "right" | null;

/** Its first row is the head. */
export interface Table {
  type: "table";
  align: Alignment[];
  children: TableRow[];
}

export interface TableRow {
  type: "tableRow";
  children: TableCell[];
}

export interface TableCell {
  type: "tableCell";
  children: Inline[];
}

export interface DefinitionList {
  type: "definitionList";
  children: (Term | Description)[];
}

export interface Term {
  type: "term";
  children: Inline[];
}

export interface Description {
  type: "description";
  children: Block[];
}

export interface Admonition extends Identified {
  type: "admonition";
  kind: AdmonitionKind;
  caption?: Inline[];
  children: Block[];
}

/** An example or a figure. */
export interface Exhibit extends Identified {
  type: "example" | "figure";
  caption?: Inline[];
  /** Counted through the book. Those in option descriptions have none. */
  number?: number;
  children: Block[];
}

export interface Div extends Identified {
  type: "div";
  /** How it is shown, if not as plain content. */
  look?: "folded" | "card" | "grid";
  caption?: Inline[];
  children: Block[];
}

export interface FootnoteDefinition extends Identified {
  type: "footnoteDefinition";
  label: string;
  number: number;
  /** Once resolved: the references that lead here. */
  backLinks?: Address[];
  children: Block[];
}

/** All the notes of a file. */
export interface Footnotes {
  type: "footnotes";
  children: FootnoteDefinition[];
}

export interface IncludeLine {
  text: string;
  /** Counted from 0 in the parsed text. */
  line: number;
  at: Range;
}

/** An `{=include=}` block. Assembling the book replaces it, so no writer sees one. */
export interface Include {
  type: "include";
  /** The words after `{=include=}`. */
  words: string[];
  lines: IncludeLine[];
  at: Range;
}

/** MyST's list of child pages. Assembling the book replaces it too. */
export interface Toctree {
  type: "toctree";
  title?: string;
  lines: IncludeLine[];
}

export type Block =
  | Paragraph
  | Heading
  | Code
  | Blockquote
  | List
  | ThematicBreak
  | Table
  | DefinitionList
  | Admonition
  | Exhibit
  | Div
  | Footnotes
  | HtmlElement
  | Include
  | Toctree;

export type Node = Inline | Block | ListItem | TableRow | TableCell | Term | Description | FootnoteDefinition;

export const text = (value: string): Text => ({ type: "text", value });
export const inlineCode = (value: string): InlineCode => ({ type: "inlineCode", value });
export const paragraph = (...children: Inline[]): Paragraph => ({ type: "paragraph", children });
export const anchor = (id: string, at?: Range): Span => ({ type: "span", id, at, children: [] });

export function isOneOf<T extends string>(names: readonly T[], name: string): name is T {
  return (names as readonly string[]).includes(name);
}
