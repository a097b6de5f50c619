import type { OptionList, Section } from "./book.js";
import type { CodeLink, Usage } from "./examples.js";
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

/** Where an id lives in the declared layout. */
export interface Address {
  page: string;
  id: string;
}

/** Where a link, an image, a role, a note's reference or a picture's `<source>` leads. */
export interface Lead {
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

const NO_LEAD: Lead = {};

/** All that resolving finds out about nodes, kept beside them. Of a node that it has not met, it tells what is written. */
export class Resolution {
  /** Also of sections and lists of options. An empty one takes the written id away. */
  readonly ids = new Map<object, string>();
  readonly leads = new Map<Node, Lead>();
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
  readonly usages: Usage[] = [];
  constructor(readonly words: Words = ENGLISH) {}

  idOf(thing: Node | Section | OptionList): string | undefined {
    return (this.ids.get(thing) ?? (thing as { id?: string }).id) || undefined;
  }

  leadOf(node: InlineCode | Link | Image | Role | FootnoteReference | HtmlElement): Lead {
    return this.leads.get(node) ?? NO_LEAD;
  }

  urlOf(node: Link | Image): string {
    return this.leadOf(node).url ?? node.url;
  }

  depthOf(heading: Heading): number {
    return this.depths.get(heading) ?? heading.depth;
  }

  /** What a link or a phrase reads. */
  contentOf(node: Link | Phrase): Inline[] {
    if (node.type === "link") return node.children.length > 0 ? node.children : (this.leadOf(node).label ?? []);
    const [before = "", after = ""] = this.words[node.name].split("{}");
    return [...(before ? [text(before)] : []), ...node.children, ...(after ? [text(after)] : [])];
  }

  /** "Example 3", "Figure 1". */
  nameOf(exhibit: Exhibit): string {
    const number = this.numbers.get(exhibit);
    return this.words[exhibit.type] + (number === undefined ? "" : ` ${number}`);
  }
}

/** For a tree that is part of no manual, or not yet. */
export const AS_WRITTEN = new Resolution();

/** What an output changes of a resolution, where it has other ids or addresses than a site. */
export interface Relocation {
  idOf?(thing: object, id: string | undefined): string | undefined;
  leadOf(lead: Lead, node: Node): Lead;
}

/** A view of a resolution, through which writers need not know where their text will stand. */
export class Relocated extends Resolution {
  constructor(
    original: Resolution,
    private readonly relocation: Relocation,
  ) {
    super();
    Object.assign(this, original);
  }

  override idOf(thing: Parameters<Resolution["idOf"]>[0]): string | undefined {
    const id = super.idOf(thing);
    return this.relocation.idOf ? this.relocation.idOf(thing, id) : id;
  }

  override leadOf(node: Parameters<Resolution["leadOf"]>[0]): Lead {
    return this.relocation.leadOf(super.leadOf(node), node);
  }
}
