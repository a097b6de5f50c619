import { groupBy } from "../../../core/common/collections.js";
import { memoize } from "../../../core/common/memoize.js";
import type { Book, OptionList, Section } from "../../../core/model/book.js";
import type { ExternalTarget } from "../../../core/model/manual.js";
import { NameTree, splitName, splitWords } from "../../../core/model/name-tree.js";
import type { Option } from "../../../core/model/option.js";
import { AS_WRITTEN } from "../../../core/model/resolution.js";
import { titleOf } from "../../../core/model/sections.js";

/** An option name that the book does not list: renamed, removed or external. With only `loc`, it is a hidden option. */
export interface UnlistedName {
  loc: string[];
  successor?: Option;
  /** The whole new name, if it lies inside the successor. */
  newName?: string;
  retired?: Option;
  /** The option's address in another manual. */
  url?: string;
}

export type Named = Option | UnlistedName;
export type Names = NameTree<Named>;

export const isOption = (named: Named | undefined): named is Option => named !== undefined && "fields" in named;

/** The options of one system, such as NixOS: all the lists that share an id prefix. */
export interface OptionSet {
  tree: Names;
  /**
   * The submodules that hold nearly all the options, such as `perSystem.treefmt`. Such a submodule is the project's
   * real module, whose users also write its options with nothing before them.
   */
  innerRoots: Names[];
  mounts: string[];
  /** Whether `meta` is the book's own, and not that of a package or a module. */
  ownsMeta?: boolean;
  isExternal?: boolean;
}

interface Ranking {
  likely: OptionSet[];
  inOrder: OptionSet[];
}

const retiredNames = memoize((options: readonly Option[]): Named[] =>
  options.map((retired) => ({ loc: retired.loc, retired })),
);

const formerNames = memoize((options: readonly Option[]): Named[] =>
  options
    .filter(({ formerNames }) => formerNames)
    .flatMap(
      (successor) =>
        successor.formerNames?.map((name) => ({
          loc: splitName(name),
          successor,
          newName: successor.movedInside?.get(name),
        })) ?? [],
    ),
);

const hiddenNames = memoize((unlisted: readonly string[][]): Named[] => unlisted.map((loc) => ({ loc })));

/** Each group stays the same object while its list does, and so does the option set that is made of them. */
function namesIn(lists: readonly OptionList[]): (readonly Named[])[] {
  const listed = lists.flatMap(({ options, isRetired }) =>
    isRetired ? [retiredNames(options)] : [options, formerNames(options)],
  );
  return [...listed, ...lists.flatMap(({ unlisted }) => (unlisted ? [hiddenNames(unlisted)] : []))];
}

const INNER_ROOT_SHARE = 0.9;

function innerRootsOf(tree: Names): Names[] {
  const roots: Names[] = [];
  for (let node: Names | undefined = tree; node; ) {
    if (isOption(node.item) && !node.isLeaf) roots.push(node);
    const children: (Names | undefined)[] = node.names.map((name) => node?.exactly(name));
    node = children.find((child) => child && child.all.length >= INNER_ROOT_SHARE * tree.all.length);
  }
  return roots;
}

/** `mounts` has spaces between its places, so that equal ones give the same set. */
const optionSetOf = memoize((mounts: string, namePrefixes: string, ...groups: (readonly Named[])[]): OptionSet => {
  const tree = new NameTree(([] as Named[]).concat(...groups));
  const ownsMeta = splitWords(namePrefixes).some((prefix) => splitName(prefix)[0] === "meta");
  return { tree, innerRoots: innerRootsOf(tree), mounts: [...new Set(splitWords(mounts))], ownsMeta };
});

const externalOptionSets = memoize((externals: ReadonlyMap<string, ExternalTarget>): OptionSet[] => {
  const foreign = [...externals.values()].flatMap(({ url, name, isOption }) =>
    isOption ? { loc: splitName(name), url } : [],
  );
  return foreign.length > 0 ? [{ tree: new NameTree(foreign), innerRoots: [], mounts: [], isExternal: true }] : [];
});

const wordsOf = memoize(
  (section: Section): string[] =>
    titleOf(section, AS_WRITTEN)
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [],
);

/** The words that only one option set has in its title, such as " home manager " in "Home Manager options". */
function distinctWordsOf(sections: Map<OptionSet, Section>): Map<OptionSet, string> {
  const titles = new Map(Array.from(sections, ([optionSet, section]) => [optionSet, wordsOf(section)]));
  const owners = groupBy(
    [...titles.values()].flatMap((words) => [...new Set(words)]),
    (word) => word,
  );
  const distinctWords = new Map<OptionSet, string>();
  for (const [optionSet, words] of titles.size > 1 ? titles : []) {
    const own = words.filter((word) => owners.get(word)?.length === 1);
    if (own.length > 0) distinctWords.set(optionSet, ` ${own.join(" ")} `);
  }
  return distinctWords;
}

/** The option sets of a book, and of the manuals that it links to. */
export class OptionSets {
  /** The book's own sets, largest first, and then the external one. */
  readonly all: OptionSet[];
  readonly #ofLists = new Map<OptionList, OptionSet>();
  /** For each section, the option sets that have a list in or under it. */
  readonly #near = new Map<Section, Set<OptionSet>>();
  readonly #distinctWords: Map<OptionSet, string>;
  readonly #rankings = new Map<Section | OptionList, Ranking>();

  constructor({ lists }: Pick<Book, "lists">, externals: ReadonlyMap<string, ExternalTarget>, mountedAt: string[]) {
    const byPrefix = new Map<string, OptionSet>();
    for (const prefix of new Set(lists.map(({ list }) => list.idPrefix))) {
      const own = lists.map(({ list }) => list).filter(({ idPrefix }) => idPrefix === prefix);
      const mounts = [...mountedAt, ...own.flatMap((list) => list.mountedAt ?? [])].join(" ");
      byPrefix.set(prefix, optionSetOf(mounts, own.map((list) => list.namePrefix ?? "").join(" "), ...namesIn(own)));
    }
    for (const { list, section } of lists) {
      const optionSet = byPrefix.get(list.idPrefix) as OptionSet;
      this.#ofLists.set(list, optionSet);
      for (let above = section; above.parent && above.kind !== "part"; above = above.parent)
        this.#near.set(above, (this.#near.get(above) ?? new Set<OptionSet>()).add(optionSet));
    }
    this.#distinctWords = distinctWordsOf(
      new Map(lists.toReversed().map(({ list, section }) => [byPrefix.get(list.idPrefix) as OptionSet, section])),
    );
    this.all = [...byPrefix.values()].sort((a, b) => b.tree.all.length - a.tree.all.length);
    this.all.push(...externalOptionSets(externals));
  }

  /**
   * The option sets that a text most likely means, best first: its own list's, its chapter's, those that its headings
   * name, and the largest.
   */
  likelyFor(section: Section, list?: OptionList): readonly OptionSet[] {
    return this.#rankingFor(section, list).likely;
  }

  /** The likely option sets, followed by the others. */
  inOrderFor(section: Section, list?: OptionList): readonly OptionSet[] {
    return this.#rankingFor(section, list).inOrder;
  }

  #rankingFor(section: Section, list?: OptionList): Ranking {
    let ranking = this.#rankings.get(list ?? section);
    if (!ranking) {
      const likely = this.#nearestFirst(section, list);
      ranking = { likely, inOrder: [...new Set([...likely, ...this.all])] };
      this.#rankings.set(list ?? section, ranking);
    }
    return ranking;
  }

  #nearestFirst(section: Section, list?: OptionList): OptionSet[] {
    const likely = new Set(list && [this.#ofLists.get(list) as OptionSet]);
    for (let above: Section | undefined = section; above; above = above.parent)
      for (const optionSet of this.#near.get(above) ?? []) likely.add(optionSet);
    for (let above = section; above.parent && this.#distinctWords.size > 0; above = above.parent) {
      const title = ` ${wordsOf(above).join(" ")} `;
      for (const [optionSet, words] of this.#distinctWords) if (title.includes(words)) likely.add(optionSet);
    }
    return [...likely, ...this.all.slice(0, 1).filter((main) => !likely.has(main))];
  }
}
