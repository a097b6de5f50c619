import { nixName } from "../../nix/print.js";
import { compact, groupBy } from "../common/collections.js";

const unquoted = (part: string): string => (part.startsWith('"') ? part.replace(/^"(.*)"$/s, "$1") : part);

/** The parts of a dotted name as they are written, with their quotes. Quotes and angle brackets may hold dots. */
export const writtenParts = (name: string): string[] => name.match(/"(?:[^"\\]|\\.)*"|<[^<>]*>|[^.]+/g) ?? [name];

/** The parts of a dotted name, without their quotes. */
export const splitName = (name: string): string[] => writtenParts(name).map(unquoted);

/** The inverse of `splitName`. Placeholders such as `<name>` and `*` get no quotes. */
export const joinName = (parts: readonly string[]): string =>
  parts.map((part) => (/^([A-Za-z_][\w'-]*|<.*>|\*)$/.test(part) ? part : nixName(part))).join(".");

export const isPlaceholder = (part: string): boolean => part[0] === "<" && /^<[^=]*>$/.test(part);

const ANY_NAME = "<>";
const NO_BRANCHES = new Map<string, never>();

const keyOf = (part: string): string => (isPlaceholder(part) ? ANY_NAME : part);

/** A trie of items, keyed by the parts of their names. Branches are built lazily, since most are never visited. */
export class NameTree<Item extends { loc: readonly string[] }> {
  /** Most branches have a single item, which is stored in place of a subtree until the branch is visited. */
  #branches?: Map<string, NameTree<Item> | Item>;
  #item?: Item;

  constructor(
    /** All items at or under this node. */
    readonly all: Item[],
    readonly depth = 0,
  ) {}

  /** The first item whose name ends at this node. */
  get item(): Item | undefined {
    this.#sorted();
    return this.#item;
  }

  /** The name parts that may follow, except placeholders. */
  get names(): string[] {
    return [...this.#sorted().keys()].filter((name) => name !== ANY_NAME && name !== "*");
  }

  get isLeaf(): boolean {
    return this.#sorted().size === 0;
  }

  /** The branch for a placeholder such as `<name>`. */
  get anyName(): NameTree<Item> | undefined {
    return this.#branch(ANY_NAME);
  }

  /** The branch for `*`, which stands for each item of a list. */
  get anyItem(): NameTree<Item> | undefined {
    return this.#branch("*");
  }

  exactly(part: string): NameTree<Item> | undefined {
    return this.#branch(keyOf(part));
  }

  /** The branch for a name part, falling back on the placeholder branch. */
  at(part: string): NameTree<Item> | undefined {
    return this.exactly(part) ?? this.anyName;
  }

  #branch(key: string): NameTree<Item> | undefined {
    const branches = this.#sorted();
    const found = branches.get(key);
    if (!found || found instanceof NameTree) return found;
    const branch = new NameTree([found], this.depth + 1);
    branches.set(key, branch);
    return branch;
  }

  #sorted(): Map<string, NameTree<Item> | Item> {
    if (this.#branches) return this.#branches;
    const branches = new Map<string, NameTree<Item> | Item>();
    const keyAtDepth = ({ loc }: Item): string | undefined => loc[this.depth] && keyOf(loc[this.depth] as string);
    for (const [key, items] of groupBy(this.all, keyAtDepth)) {
      if (key === undefined) this.#item = items[0];
      else branches.set(key, items.length === 1 ? (items[0] as Item) : new NameTree(compact(items), this.depth + 1));
    }
    this.#branches = branches.size > 0 ? branches : NO_BRANCHES;
    return this.#branches;
  }
}

/** A name of two or more parts, as prose writes that of an option. */
export const DOTTED_NAME = /^[A-Za-z_][\w'-]*(\.([\w'-]+|<[\w-]+>|\*|"[^"]*"))+$/;

/** Says what is wrong with a place that `mounted-at` names, if anything. */
export const refuseMount = (written: string): string | undefined =>
  /^([\w'-]+\(\)|([\w'-]+|\*|"[^"]*")(\.([\w'-]+|\*|"[^"]*"))*)$/.test(written)
    ? undefined
    : `${written} is no place; write a path such as programs.pond or hosts.*, or a function's last name such as mkPond()`;

/** Splits a list of names at its spaces, but for those in quotes. */
export const splitWords = (written = ""): string[] => written.match(/(?:"[^"]*"|\S)+/g) ?? [];
