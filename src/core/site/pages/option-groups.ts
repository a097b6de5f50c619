// How a list of options is divided by prefix.

import { nixName } from "../../../nix/print.js";
import { append, groupBy } from "../../common/collections.js";
import { compareText } from "../../common/strings.js";
import type { OptionList } from "../../model/book.js";
import type { Option } from "../../model/option.js";
import { idFromName } from "../../model/option-id.js";
import type { Records } from "./records.js";
import { PAGE_BUDGET, sizeOfContentsLink } from "./sizes.js";

/** How the options under one prefix are spread over pages. */
export interface Division {
  /** The prefix, as Nix writes it. */
  title: string;
  path: string[];
  /** The options shown before (`own`) and after (`rest`) the links to the branches. */
  own: readonly Option[];
  rest: readonly Option[];
  branches: Branch[];
  /** Pages shared by the small branches, if those do not fit on this page. */
  shared: { name: string; options: Option[] }[];
}

export interface Branch {
  label: string;
  /** The id that the group would have as an option. A lone option on its parent's page is no group, and has none. */
  groupId?: string;
  count: number;
  first: Option;
  /** Set if the branch has a page of its own. */
  division?: Division;
}

const MOST_ON_A_PAGE = 150;
/** A smaller group shares a page, to spare readers many tiny pages. */
const FEWEST_FOR_OWN_PAGE = 8;
/** Cutting goes no deeper than this many parts of a name, or letters of a part. */
const DEEPEST = 36;
const PLACEHOLDER = /^(<.*>|\*)$/;
const ALPHABET = "0123456789abcdefghijklmnopqrstuvwxyz";

/** The options that share a prefix. */
interface Group {
  path: string[];
  options: Option[];
}

/** In bytes. */
interface Sizes {
  ofOption(option: Option): number;
  ofLink(label: string): number;
}

const fits = (options: readonly Option[], sizes: Sizes, spent = 0): boolean =>
  options.length <= MOST_ON_A_PAGE &&
  options.reduce((sum, option) => sum + sizes.ofOption(option), spent) <= PAGE_BUDGET;

function optionsIn(groups: Group[]): Option[] {
  // `flatMap` is many times slower.
  const all: Option[] = [];
  for (const { options } of groups) append(all, options);
  return all;
}

const partLabel = (part: string): string => (PLACEHOLDER.test(part) ? part : nixName(part));
const pathLabel = (path: string[]): string => path.map(partLabel).join(".");

/** The groups one level down, and further down while there is only one. An option named by the prefix has none. */
function subgroups({ path, options }: Group): { own: Option[]; groups: Group[] } {
  const byPart = groupBy(options, ({ loc }) => loc[path.length]);
  const own = byPart.get(undefined) ?? [];
  const groups: Group[] = [];
  for (const [part, some] of byPart) if (part !== undefined) groups.push({ path: [...path, part], options: some });
  const [only] = groups;
  if (!only || groups.length > 1 || path.length > DEEPEST) return { own, groups };
  const deeper = subgroups(only);
  return { own: [...own, ...deeper.own], groups: deeper.groups };
}

const sortKeyOf = ({ path }: Group): string => (path.at(-1) ?? "").toLowerCase().replace(/^_/, "");

/** Whether a group is named like `<name>` or `<imports = [ … ]>`. Nobody looks these up by letter, so they go last. */
const isPlaceholderGroup = ({ path }: Group): boolean => PLACEHOLDER.test(path.at(-1) ?? "");

const placeholdersLast = (groups: Group[]): Group[] => [
  ...groups.filter((group) => !isPlaceholderGroup(group)),
  ...groups.filter(isPlaceholderGroup),
];

/** Options sort `enable` and `package` first, but nobody would look for `packagekit` at the top of a list. */
const alphabetically = (groups: Group[]): Group[] =>
  placeholdersLast(
    groups
      .map((group) => ({ group, key: sortKeyOf(group) }))
      .sort((a, b) => compareText(a.key, b.key))
      .map(({ group }) => group),
  );

function branchOf({ path, options }: Group, parent: Group, idPrefix: string): Branch {
  const label = pathLabel(path.slice(parent.path.length));
  return { label, groupId: idFromName(idPrefix + pathLabel(path)), count: options.length, first: options[0] as Option };
}

function loneBranchOf({ options }: Group, parent: Group): Branch {
  const first = options[0] as Option;
  return { label: pathLabel(first.loc.slice(parent.path.length)), count: 1, first };
}

/** The top-level groups of a long list that stays on one page, for the sidebar. */
export function topBranchesOf(options: readonly Option[], idPrefix: string): Branch[] {
  const all = { path: [], options: [...options] };
  if (options.length <= MOST_ON_A_PAGE) return [];
  return alphabetically(subgroups(all).groups).map((group) => branchOf(group, all, idPrefix));
}

export function divisionOf(list: OptionList, records: Records): Division {
  const recordOf = records.ofList(list);
  const sizes: Sizes = {
    ofOption: (option) => recordOf(option).size,
    ofLink: (label) => sizeOfContentsLink(label, records),
  };
  return divide({ path: [], options: [...records.entriesOf(list).options] }, list.idPrefix, sizes);
}

function divide(parent: Group, idPrefix: string, sizes: Sizes): Division {
  const { path, options } = parent;
  const { own, groups } =
    fits(options, sizes) || path.length > DEEPEST ? { own: options, groups: [] } : subgroups(parent);
  const hasOwnPage = (group: Group): boolean => group.options.length >= FEWEST_FOR_OWN_PAGE;
  const small = groups.filter((group) => !hasOwnPage(group));
  const listSize = groups.reduce((sum, group) => sum + sizes.ofLink(group.path.at(-1) ?? ""), 0);
  const rest = optionsIn(placeholdersLast(small));
  const restStays = fits(rest, sizes, listSize);
  const branches = alphabetically(groups).map((group) => {
    const branch =
      restStays && group.options.length === 1 ? loneBranchOf(group, parent) : branchOf(group, parent, idPrefix);
    if (hasOwnPage(group)) branch.division = divide(group, idPrefix, sizes);
    return branch;
  });
  const shared = restStays
    ? []
    : ranges(small, sizes).map(({ name, groups }) => ({ name, options: optionsIn(groups) }));
  return { title: pathLabel(path), path, own, rest: restStays ? rest : [], branches, shared };
}

interface Range {
  name: string;
  groups: Group[];
}

/**
 * Halves the alphabet until each range fits a page, then goes on by second letters. The cuts never depend on
 * the names, so a new option can only ever split its own range.
 */
function ranges(groups: Group[], sizes: Sizes, prefix = "", letters = ALPHABET): Range[] {
  const keyOf = ({ path }: Group): string => (path.at(-1) ?? "").toLowerCase().replace(/[^a-z\d]/g, "");
  const start = prefix && letters.startsWith("0") ? prefix : prefix + letters[0];
  const name = letters.length === 1 ? prefix + letters : `${start}-${prefix}${letters.at(-1)}`;
  if (groups.length === 0) return [];
  const canSplit = prefix.length < DEEPEST && groups.some((group) => keyOf(group).length > prefix.length);
  if (!canSplit || fits(optionsIn(groups), sizes)) return [{ name, groups }];
  if (letters.length === 1) return ranges(groups, sizes, prefix + letters);
  const middle = letters === ALPHABET ? ALPHABET.indexOf("n") : Math.ceil(letters.length / 2);
  const isEarly = (group: Group): boolean => keyOf(group).charAt(prefix.length) < (letters[middle] as string);
  return [
    ...ranges(groups.filter(isEarly), sizes, prefix, letters.slice(0, middle)),
    ...ranges(
      groups.filter((group) => !isEarly(group)),
      sizes,
      prefix,
      letters.slice(middle),
    ),
  ];
}
