import { compact, groupBy } from "../common/collections.js";

const unquoted = (part: string): string => (part.startsWith('"') ? part.replace(/^"(.*)"$/s, "$1") : part);

/** The parts of a dotted name. Quotes and angle brackets may hold dots. */
export const splitName = (name: string): string[] =>
  (name.match(/"(?:[^"\\]|\\.)*"|<[^<>]*>|[^.]+/g) ?? [name]).map(unquoted);

export const isPlaceholder = (part: string): boolean => part.startsWith("<") && /^<[^=]*>$/.test(part);

const ANY_NAME = "<>";
const NO_BRANCHES = new Map<string, never>();

const keyOf = (part: string): string => (isPlaceholder(part) ? ANY_NAME : part);

/** Things by the parts of their names. A branch is sorted out only when it is first asked for, and most never are. */
export class NameTree<Item extends { loc: readonly string[] }> {
  /** Most hold a single item, which stands for its branch until that is asked for. */
  #branches?: Map<string, NameTree<Item> | Item>;
  #item?: Item;

  constructor(
    /** All that is at or under this node. */
    readonly all: Item[],
    readonly depth = 0,
  ) {}

  /** The first whose name ends here. */
  get item(): Item | undefined {
    this.#sorted();
    return this.#item;
  }

  /** The parts that may follow, but for placeholders. */
  get names(): string[] {
    return [...this.#sorted().keys()].filter((name) => name !== ANY_NAME && name !== "*");
  }

  get isLeaf(): boolean {
    return this.#sorted().size === 0;
  }

  /** What stands under `<name>` or the like. */
  get anyName(): NameTree<Item> | undefined {
    return this.#branch(ANY_NAME);
  }

  /** What stands in each item of a list. */
  get anyItem(): NameTree<Item> | undefined {
    return this.#branch("*");
  }

  exactly(part: string): NameTree<Item> | undefined {
    return this.#branch(keyOf(part));
  }

  /** The node that a name in code leads to. */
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
