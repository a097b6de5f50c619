import { groupBy } from "../../common/collections.js";
import { compareText } from "../../common/strings.js";
import type { Section } from "../../model/book.js";
import type { Option } from "../../model/option.js";
import { idFromName } from "../../model/option-id.js";
import { nixName } from "../../syntax/nix/print.js";
import { addNavNode, type Layout, type NavNode } from "./layout.js";
import { PageBuilder } from "./page-builder.js";
import { contentsLinkWeight, optionWeight, PAGE_BUDGET } from "./weight.js";

const MOST_ON_A_PAGE = 150;
/** A smaller group shares a page, so that reading does not become clicking. */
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

const fits = (options: readonly Option[], spent = 0): boolean =>
  options.length <= MOST_ON_A_PAGE && options.reduce((sum, option) => sum + optionWeight(option), spent) <= PAGE_BUDGET;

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

/** Such as `<name>` or `<imports = [ … ]>`. Nobody looks for these by their letters, so they go last. */
const isPlaceholder = ({ path }: Group): boolean => PLACEHOLDER.test(path.at(-1) ?? "");

const placeholdersLast = (groups: Group[]): Group[] => [
  ...groups.filter((group) => !isPlaceholder(group)),
  ...groups.filter(isPlaceholder),
];

/** Options sort `enable` and `package` first, but nobody would look for `packagekit` at the top of a list. */
const alphabetically = (groups: Group[]): Group[] =>
  placeholdersLast(
    groups
      .map((group) => ({ group, key: sortKeyOf(group) }))
      .sort((a, b) => compareText(a.key, b.key))
      .map(({ group }) => group),
  );

/** A lone option on its parent's page is listed there among the groups, but has no place in the sidebar. */
function linkToLoneOption({ options }: Group, parent: Group): NavNode {
  const { loc } = options[0] as Option;
  return { label: pathLabel(loc.slice(parent.path.length)), count: 1, children: [] };
}

/** Places a list of options: on the page that it stands on if it fits there, or else as a tree of pages by prefix. */
export class OptionTree {
  constructor(
    private readonly layout: Layout,
    private readonly section: Section,
    private readonly sectionId: string,
    private readonly idPrefix: string,
  ) {}

  placeAll(options: Option[], page: PageBuilder, nav: NavNode): void {
    const all = { path: [], options };
    if (this.layout.kind === "split") {
      this.#place(all, page, nav);
      return;
    }
    page.addOptions(options, this.section);
    if (options.length <= MOST_ON_A_PAGE) return;
    for (const group of alphabetically(subgroups(all).groups)) this.#pointAt(this.#addNavNode(group, all, nav), group);
  }

  #place(parent: Group, page: PageBuilder, parentNav: NavNode): void {
    const { own, groups } =
      fits(parent.options) || parent.path.length > DEEPEST ? { own: parent.options, groups: [] } : subgroups(parent);
    const hasOwnPage = ({ options }: Group): boolean => options.length >= FEWEST_FOR_OWN_PAGE;
    const small = groups.filter((group) => !hasOwnPage(group));
    const listWeight = groups.reduce((sum, { path }) => sum + contentsLinkWeight(path.at(-1) ?? ""), 0);
    const rest = placeholdersLast(small).flatMap(({ options }) => options);
    const restStays = fits(rest, listWeight);
    page.addOptions(own, this.section);
    const navs = new Map<Group, NavNode>();
    for (const group of alphabetically(groups)) {
      const isLoneHere = restStays && group.options.length === 1;
      const nav = isLoneHere ? linkToLoneOption(group, parent) : this.#addNavNode(group, parent, parentNav);
      navs.set(group, nav);
      page.addLink(nav, this.section);
    }
    if (restStays) page.addOptions(rest, this.section);
    else for (const range of ranges(small)) this.#share(range, parent, parentNav);
    for (const [group, nav] of navs) {
      if (!hasOwnPage(group)) this.#pointAt(nav, group);
      else {
        const groupPage = this.#newPage(group, this.#wishOf(group), pathLabel(group.path), nav);
        nav.page = groupPage.page;
        this.#place(group, groupPage, nav);
      }
    }
  }

  #share({ name, groups }: Range, parent: Group, nav: NavNode): void {
    const options = groups.flatMap((group) => group.options);
    const title = `${pathLabel(parent.path) || this.layout.words.options}: ${name.replace("-", "–")}`;
    this.#newPage(
      { path: parent.path, options },
      `${this.#wishOf(parent).replace(/-$/, "")}_${name}`,
      title,
      nav,
    ).addOptions(options, this.section);
  }

  #wishOf({ path }: Group): string {
    return (this.idPrefix || "opt-") + path.join(".");
  }

  #newPage({ options }: Group, wish: string, title: string, nav: NavNode): PageBuilder {
    const { section } = this;
    const start = { page: section.page, id: (options[0] as Option).id };
    const page = new PageBuilder(this.layout, {
      name: "",
      wish,
      identity: `${this.sectionId} ${title}`,
      declared: section.page,
      title,
      nav,
      start,
    });
    page.add({ type: "title", text: title, isCode: true, section }, 0);
    return page;
  }

  #addNavNode({ path, options }: Group, parent: Group, parentNav: NavNode): NavNode {
    const nav = addNavNode(parentNav, { label: pathLabel(path.slice(parent.path.length)), count: options.length });
    this.layout.optionGroups.set(idFromName(this.idPrefix + pathLabel(path)), nav);
    return nav;
  }

  #pointAt(nav: NavNode, { options: [first] }: Group): void {
    nav.page = this.layout.homes.get(first as Option);
    nav.id = first?.id;
  }
}

interface Range {
  name: string;
  groups: Group[];
}

/**
 * Halves the alphabet until each range fits a page, then goes on by second letters. The cuts never depend on
 * the names, so a new option can only ever split its own range.
 */
function ranges(groups: Group[], prefix = "", letters = ALPHABET): Range[] {
  const keyOf = ({ path }: Group): string => (path.at(-1) ?? "").toLowerCase().replace(/[^a-z\d]/g, "");
  const start = prefix && letters.startsWith("0") ? prefix : prefix + letters[0];
  const name = letters.length === 1 ? prefix + letters : `${start}-${prefix}${letters.at(-1)}`;
  if (groups.length === 0) return [];
  const canSplit = prefix.length < DEEPEST && groups.some((group) => keyOf(group).length > prefix.length);
  if (!canSplit || fits(groups.flatMap(({ options }) => options))) return [{ name, groups }];
  if (letters.length === 1) return ranges(groups, prefix + letters);
  const middle = letters === ALPHABET ? ALPHABET.indexOf("n") : Math.ceil(letters.length / 2);
  const isEarly = (group: Group): boolean => keyOf(group).charAt(prefix.length) < (letters[middle] as string);
  return [
    ...ranges(groups.filter(isEarly), prefix, letters.slice(0, middle)),
    ...ranges(
      groups.filter((group) => !isEarly(group)),
      prefix,
      letters.slice(middle),
    ),
  ];
}
