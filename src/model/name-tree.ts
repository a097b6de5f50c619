import type { Option } from "./option.js";

/** One part of the names of some options. */
export class NameTree {
  readonly children = new Map<string, NameTree>();
  /** What stands under `<name>` or the like. */
  anyName?: NameTree;
  /** What stands under `*`, in each item of a list. */
  anyItem?: NameTree;
  option?: Option;

  add(option: Option): void {
    let node: NameTree = this;
    for (const part of option.loc) node = node.#grow(part);
    node.option ??= option;
  }

  /** The node that a name in code leads to. */
  at(part: string): NameTree | undefined {
    return this.children.get(part) ?? this.anyName;
  }

  #grow(part: string): NameTree {
    if (part === "*") {
      this.anyItem ??= new NameTree();
      return this.anyItem;
    }
    if (part.startsWith("<") && part.endsWith(">")) {
      this.anyName ??= new NameTree();
      return this.anyName;
    }
    let child = this.children.get(part);
    if (!child) {
      child = new NameTree();
      this.children.set(part, child);
    }
    return child;
  }
}
