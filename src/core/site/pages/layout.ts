import { pageUrl, seenFrom } from "../../common/url.js";
import type { Address } from "../../model/address.js";
import type { OptionList, Section } from "../../model/book.js";
import type { Block } from "../../model/nodes.js";
import type { Option } from "../../model/option.js";
import type { Targets } from "../../model/targets.js";
import type { Words } from "../../model/words.js";
import type { FoldedOptions } from "./option-siblings.js";
import type { Records } from "./records.js";

/** One thing on a page, with the section that it belongs to. */
export type Piece = { section: Section } & (
  | { type: "heading" }
  /** Heads a page that no section starts: a group of options, or a continuation. */
  | { type: "title"; text: string; isCode: boolean }
  | { type: "blocks"; blocks: Block[] }
  | { type: "listAnchor"; list: OptionList }
  | { type: "options"; list: OptionList; options: readonly Option[]; sharing?: FoldedOptions["sharing"] }
  /** Links to the content that was moved from here to other pages. */
  | { type: "contents"; navs: NavNode[] }
);

export interface Page {
  /** The file name. Except for declared pages, it is empty until all pages are known. */
  name: string;
  /** The preferred file name. If it is taken, a hash of `identity` is appended. */
  preferredName: string;
  identity: string;
  /** The declared page that its content belongs to. */
  declared: string;
  title: string;
  pieces: Piece[];
  /** The size of the content, in bytes. */
  size: number;
  /** The page's item in the sidebar. */
  nav: NavNode;
  /** The address of the first thing on the page. */
  start: Address;
}

export interface NavNode {
  label: string;
  /** Absent for a group. */
  page?: Page;
  /** The anchor, absent if the item links to the top of its page. */
  id?: string;
  /** The number of options under it, if it is a group of options. */
  count?: number;
  isOpen?: boolean;
  parent?: NavNode;
  children: NavNode[];
}

/** A book cut into pages. */
export class Layout {
  /** In reading order. */
  readonly pages: Page[] = [];
  /** The page of each target's container. */
  readonly homes = new Map<object, Page>();
  /** Where each group of options starts, by the id that it would have as an option. */
  readonly optionGroups = new Map<string, NavNode>();
  /** The first page of each declared page. */
  readonly declaredPages = new Map<string, Page>();
  readonly nav: NavNode = { label: "", children: [] };

  constructor(
    readonly kind: "split" | "single",
    private readonly targets: Targets,
    readonly words: Words,
    readonly records: Records,
  ) {}

  pageOf(address: Address): Page | undefined {
    const container = address.id ? this.targets.at(address)?.container : undefined;
    return container ? this.homes.get(container) : this.declaredPages.get(address.page);
  }

  hrefOf(address: Address, from: Page): string {
    const page = this.pageOf(address) ?? from;
    return seenFrom(from.name, pageUrl(page === from && address.id ? "" : page.name, address.id));
  }
}

/** A sidebar item's URL, relative to the site's root. */
export const hrefOfNav = ({ page, id }: NavNode): string => (page ? pageUrl(page.name, id) : "");

export function addNavNode(
  parent: NavNode,
  { label, count, isOpen }: Pick<NavNode, "label" | "count" | "isOpen">,
): NavNode {
  const nav = { label, count, isOpen, parent, children: [] };
  parent.children.push(nav);
  return nav;
}
