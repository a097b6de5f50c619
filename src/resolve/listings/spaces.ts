import type { Book, OptionList, Section } from "../../model/book.js";
import { NameTree, splitName } from "../../model/name-tree.js";
import type { Option } from "../../model/option.js";
import type { ExternalTarget } from "../link-finder.js";

/** A name that the book does not list. With nothing but its parts, it is a hidden option's. */
export interface OtherName {
  loc: string[];
  successor?: Option;
  retired?: Option;
  /** It is another manual's. */
  url?: string;
}

export type Named = Option | OtherName;
export type Names = NameTree<Named>;

export const isOption = (named: Named | undefined): named is Option => named !== undefined && "fields" in named;

/** The options of one system: all that share a prefix of ids. */
export interface Space {
  tree: Names;
  isExternal?: boolean;
}

function namesIn({ options, isRetired }: OptionList): readonly Named[] {
  if (isRetired) return options.map((retired) => ({ loc: retired.loc, retired }));
  const renamed = options.filter(({ formerNames }) => formerNames);
  const former = renamed.flatMap(
    (successor) => successor.formerNames?.map((name) => ({ loc: splitName(name), successor })) ?? [],
  );
  return former.length > 0 ? [...options, ...former] : options;
}

/** A book's systems of options, and those of the manuals that it links to. */
export class Spaces {
  /** The largest of the book's own first. */
  readonly all: Space[];
  readonly #ofLists = new Map<OptionList, Space>();
  /** Those that have a list in or under each section. */
  readonly #near = new Map<Section, Set<Space>>();

  constructor({ lists }: Pick<Book, "lists">, externals: ReadonlyMap<string, ExternalTarget>) {
    const byPrefix = new Map<string, Space>();
    for (const prefix of new Set(lists.map(({ list }) => list.idPrefix))) {
      const own = lists.map(({ list }) => list).filter(({ idPrefix }) => idPrefix === prefix);
      const unlisted = own.flatMap((list) => list.unlisted ?? []).map((loc) => ({ loc }));
      byPrefix.set(prefix, { tree: new NameTree(([] as Named[]).concat(...own.map(namesIn), unlisted)) });
    }
    for (const { list, section } of lists) {
      const space = byPrefix.get(list.idPrefix) as Space;
      this.#ofLists.set(list, space);
      for (let above = section; above.parent && above.kind !== "part"; above = above.parent)
        this.#near.set(above, (this.#near.get(above) ?? new Set<Space>()).add(space));
    }
    const foreign = [...externals.values()].flatMap(({ url, name, isOption }) =>
      isOption ? { loc: splitName(name), url } : [],
    );
    this.all = [...byPrefix.values()].sort((a, b) => b.tree.all.length - a.tree.all.length);
    if (foreign.length > 0) this.all.push({ tree: new NameTree(foreign), isExternal: true });
  }

  /** Those that a text most likely means, the nearest first: an option's own, those of its chapter, and the main one. */
  likelyFor(section: Section, list?: OptionList): readonly Space[] {
    if (this.all.length === 1) return this.all;
    const likely = new Set(list && [this.#ofLists.get(list) as Space]);
    for (let above: Section | undefined = section; above; above = above.parent)
      for (const space of this.#near.get(above) ?? []) likely.add(space);
    return [...likely, ...this.all.slice(0, 1).filter((main) => !likely.has(main))];
  }

  nearestFirst(section: Section, list?: OptionList): readonly Space[] {
    const likely = this.likelyFor(section, list);
    return likely.length === this.all.length ? likely : [...new Set([...likely, ...this.all])];
  }
}
