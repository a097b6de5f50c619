import type { Range } from "../diagnostics/lines.js";
import type { Address } from "./address.js";
import type { OptionList, Section } from "./book.js";
import {
  type Code,
  type Exhibit,
  type FootnoteDefinition,
  type FootnoteReference,
  type Heading,
  type HtmlElement,
  type Image,
  type Inline,
  type InlineCode,
  type Link,
  type Node,
  type Phrase,
  type Role,
  text,
} from "./nodes.js";
import type { Option } from "./option.js";
import { ENGLISH, type Words } from "./words.js";

/** Where a link, an image, a role, a note's reference or a picture's `<source>` leads. */
export interface ResolvedLink {
  /** A place in this book. */
  address?: Address;
  /** Any other place, if it is not the URL that is written. */
  url?: string;
  /** What an empty link reads. */
  label?: Inline[];
  /** Whether that is its target's label, and not merely its URL. */
  isLabelled?: boolean;
  /** There is nowhere to go, so only the text is shown. */
  isDead?: boolean;
}

/** A stretch of a listing that names an option or a function. */
export interface CodeLink extends Range {
  /** In this book, or else in another. */
  to: Address | string;
  subject?: Option | Section;
}

const AS_IT_STANDS: ResolvedLink = {};

/** All that resolving finds out about nodes, kept beside them. Of a node that it has not met, it tells what is written. */
export class Resolution {
  /** Also of sections and lists of options. An empty one takes the written id away. */
  readonly ids = new Map<object, string>();
  readonly links = new Map<Node, ResolvedLink>();
  /** Of examples and figures, counted through the book. Those in option descriptions have none. */
  readonly numbers = new Map<Exhibit, number>();
  /** Of headings that are no part of the outline, counted from their section or option. */
  readonly depths = new Map<Heading, number>();
  /** The references that lead to each note. */
  readonly backLinks = new Map<FootnoteDefinition, Address[]>();
  /** In the order of their listing's text. */
  readonly codeLinks = new Map<Code, CodeLink[]>();
  /** The sections whose listings use an option, release notes last. */
  readonly users = new Map<Option, Section[]>();
  /** Of options and functions: "New in 1.1" and the like. */
  readonly marks = new Map<object, Inline[]>();

  constructor(readonly words: Words = ENGLISH) {}

  /** A copy that has a feature's notes too. */
  with(notes: Notes): Resolution {
    const merged = (Object.keys(notes) as (keyof Notes)[]).map((key) => [
      key,
      new Map<unknown, unknown>([...this[key], ...(notes[key] ?? [])]),
    ]);
    return Object.assign(new Resolution(), this, Object.fromEntries(merged));
  }

  idOf(thing: Node | Section | OptionList): string | undefined {
    return (this.ids.get(thing) ?? (thing as { id?: string }).id) || undefined;
  }

  resolvedLinkOf(node: InlineCode | Link | Image | Role | FootnoteReference | HtmlElement): ResolvedLink {
    return this.links.get(node) ?? AS_IT_STANDS;
  }

  urlOf(node: Link | Image): string {
    return this.resolvedLinkOf(node).url ?? node.url;
  }

  depthOf(heading: Heading): number {
    return this.depths.get(heading) ?? heading.depth;
  }

  /** What a link or a phrase reads. */
  contentOf(node: Link | Phrase): Inline[] {
    if (node.type === "link") return node.children.length > 0 ? node.children : (this.resolvedLinkOf(node).label ?? []);
    const [before = "", after = ""] = this.words[node.name].split("{}");
    return [...(before ? [text(before)] : []), ...node.children, ...(after ? [text(after)] : [])];
  }

  /** "Example 3", "Figure 1". */
  nameOf(exhibit: Exhibit): string {
    const number = this.numbers.get(exhibit);
    return this.words[exhibit.type] + (number === undefined ? "" : ` ${number}`);
  }
}

/** What a feature can add to a resolution. */
export type Notes = Partial<Pick<Resolution, "links" | "codeLinks" | "users" | "marks">>;

/** For a tree that is part of no manual, or not yet. */
export const AS_WRITTEN = new Resolution();
