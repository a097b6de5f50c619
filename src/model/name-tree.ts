const unquoted = (part: string): string => (part.startsWith('"') ? part.replace(/^"(.*)"$/s, "$1") : part);

/** The parts of a dotted name. Quotes and angle brackets may hold dots. */
export const splitName = (name: string): string[] =>
  (name.match(/"(?:[^"\\]|\\.)*"|<[^<>]*>|[^.]+/g) ?? [name]).map(unquoted);

export const isPlaceholder = (part: string): boolean => part.startsWith("<") && /^<[^=]*>$/.test(part);

const ANY_NAME = "<>";
const NO_BRANCHES: ReadonlyMap<string, never> = new Map<string, never>();

/** Things by the parts of their names. A branch is sorted out only when it is first asked for, and most never are. */
export class NameTree<Item extends { loc: readonly string[] }> {
  #branches?: ReadonlyMap<string, NameTree<Item>>;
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
    return this.#sorted().get(ANY_NAME);
  }

  /** What stands in each item of a list. */
  get anyItem(): NameTree<Item> | undefined {
    return this.#sorted().get("*");
  }

  exactly(part: string): NameTree<Item> | undefined {
    return this.#sorted().get(isPlaceholder(part) ? ANY_NAME : part);
  }

  /** The node that a name in code leads to. */
  at(part: string): NameTree<Item> | undefined {
    return this.exactly(part) ?? this.anyName;
  }

  #sorted(): ReadonlyMap<string, NameTree<Item>> {
    if (this.#branches) return this.#branches;
    const branches = new Map<string, NameTree<Item>>();
    let lastPart: string | undefined;
    let branch: NameTree<Item> | undefined;
    for (const item of this.all) {
      const part = item.loc[this.depth];
      if (part === undefined) this.#item ??= item;
      // Names mostly come in their order.
      else if (part === lastPart) branch?.all.push(item);
      else {
        const key = isPlaceholder(part) ? ANY_NAME : part;
        branch = branches.get(key);
        if (branch) branch.all.push(item);
        else {
          branch = new NameTree([item], this.depth + 1);
          branches.set(key, branch);
        }
        lastPart = part;
      }
    }
    this.#branches = branches.size > 0 ? branches : NO_BRANCHES;
    return this.#branches;
  }
}
