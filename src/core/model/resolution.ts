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
  /** A destination outside this book, if it differs from the URL as written. */
  url?: string;
  /** The text to show for an empty link. */
  label?: Inline[];
  /** Whether `label` is the target's label, and not merely its URL. */
  isLabelled?: boolean;
  /** The link has no destination, so only its text is shown. */
  isDead?: boolean;
}

/** A stretch of a listing that names an option or a function. */
export interface CodeLink extends Range {
  /** An address in this book, or the URL of a place in another. */
  to: Address | string;
  subject?: Option | Section;
}

const AS_IT_STANDS: ResolvedLink = {};

/** The ids, link targets and numbers computed for nodes, which are immutable. Other nodes keep their written values. */
export class Resolution {
  /** The final ids of nodes, sections and option lists. An empty string removes the written id. */
  readonly ids = new Map<object, string>();
  readonly links = new Map<Node, ResolvedLink>();
  /** The numbers of examples and figures, counted through the book. Those in option descriptions have none. */
  readonly numbers = new Map<Exhibit, number>();
  /** The depths of headings outside the outline, relative to their section or option. */
  readonly depths = new Map<Heading, number>();
  /** The references that lead to each note. */
  readonly backLinks = new Map<FootnoteDefinition, Address[]>();
  /** The links in each listing, in text order. */
  readonly codeLinks = new Map<Code, CodeLink[]>();
  /** The sections whose listings use an option, release notes last. */
  readonly users = new Map<Option, Section[]>();
  /** The history labels of options and functions, such as "New in 1.1". */
  readonly marks = new Map<object, Inline[]>();

  constructor(readonly words: Words = ENGLISH) {}

  /** Returns a copy with a feature's additions merged in. */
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

  /** The inline content to show for a link or a phrase. */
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

/** An empty resolution, for a tree that is not (yet) part of a manual. */
export const AS_WRITTEN = new Resolution();
