import type { Range } from "../../diagnostics/lines.js";
import type { Origin } from "../../diagnostics/origin.js";
import { isReleaseNote, type Section } from "../../model/book.js";
import type { CodeLink, UnknownName } from "../../model/examples.js";
import { isNixListing } from "../../model/listing.js";
import { splitName } from "../../model/name-tree.js";
import type { Code, InlineCode, Role } from "../../model/nodes.js";
import type { Option } from "../../model/option.js";
import { type Fragment, readFragment, type Value } from "../../syntax/nix/fragment.js";
import type { LinkPlace, LinkWorld } from "../link-finder.js";
import { Functions } from "./functions.js";
import { declaredIn, Settings, type Use, useInReference } from "./settings.js";
import { isOption, type Named, type Names, type OtherName, type Space, Spaces } from "./spaces.js";

const LONGEST_READ = 30_000;
const DOTTED_NAME = /^[A-Za-z_][\w'-]*(\.([\w'-]+|<[\w-]+>|\*|"[^"]*"))+$/;

/** A preview keeps a file's nodes until it changes. */
const FRAGMENTS = new WeakMap<Code, Fragment>();

const overlap = (a: Range, b: Range): boolean => a.offset < b.offset + b.length && b.offset < a.offset + a.length;

/** Finds the options and functions that listings and inline code name. */
export class ListingResolver {
  readonly #spaces: Spaces;
  readonly #functions: Functions;
  /** A tutorial declares an option in one listing, and sets it in the next. */
  readonly #declared = new Map<Origin, string[]>();

  constructor(private readonly world: LinkWorld) {
    this.#spaces = new Spaces(world.book, world.externals);
    this.#functions = new Functions(world.book, world.externals);
  }

  listing(node: Code, place: LinkPlace): void {
    if (!isNixListing(node) || node.value.length > LONGEST_READ) return;
    const { resolution } = this.world.book;
    const fragment = FRAGMENTS.get(node) ?? readFragment(node.value);
    FRAGMENTS.set(node, fragment);
    const declared = declaredIn(fragment.value);
    if (declared.length > 0)
      this.#declared.set(place.origin, [...(this.#declared.get(place.origin) ?? []), ...declared]);
    const uses = [...this.#judge(node, fragment.value, place), ...this.#references(fragment, place)];
    const links: CodeLink[] = [];
    const all = [...uses.flatMap((use) => this.#linkOf(use)), ...this.#functions.linksIn(fragment, place.section)];
    for (const link of all.sort((a, b) => a.offset - b.offset)) {
      const last = links.at(-1);
      if (!last || !overlap(last, link)) links.push(link);
    }
    if (links.length > 0) resolution.codeLinks.set(node, links);
    for (const { named } of place.option ? [] : uses) if (isOption(named)) this.#noteUser(named, place.section);
  }

  /** Only the whole name, of two or more parts, is sure to mean the option. */
  inlineCode(node: InlineCode, { section, list, option }: LinkPlace): void {
    if (!DOTTED_NAME.test(node.value)) return;
    const parts = splitName(node.value);
    for (const { tree } of this.#spaces.nearestFirst(section, list)) {
      const named = parts.reduce<Names | undefined>((at, part) => at?.exactly(part), tree)?.item;
      const to = named && named !== option ? this.#linkOf({ named, offset: 0, length: 0 })[0]?.to : undefined;
      if (to) this.world.book.resolution.leads.set(node, typeof to === "string" ? { url: to } : { address: to });
      if (named) return;
    }
  }

  role(node: Role, place: LinkPlace): void {
    const name =
      /^(?:config\.)?([^ =;]+)/.exec(node.value.replace(/"[^"]*"|\$\{[^}]*\}|<[^<>]*>/g, "<name>"))?.[1] ?? "";
    if (!DOTTED_NAME.test(name)) return;
    const parts = splitName(name);
    const end = parts.indexOf("*");
    const path = parts
      .slice(0, end < 0 ? undefined : end)
      .map((part) => ({ name: part === "<name>" ? undefined : part, offset: 0, length: 1 }));
    this.#judge(node, { type: "set", settings: [{ path, value: { type: "other" } }] }, place);
  }

  /** Once all is read. */
  finish(): void {
    const { usages, users } = this.world.book.resolution;
    for (const usage of usages) {
      const declared = this.#declared.get(usage.origin) ?? [];
      const isDeclared = ({ name }: UnknownName): boolean =>
        declared.some((own) => `${own}.`.startsWith(`${name}.`) || name.startsWith(`${own}.`));
      usage.unknown = usage.unknown.filter((unknown) => !isDeclared(unknown));
    }
    for (const sections of users.values()) sections.sort((a, b) => Number(isReleaseNote(a)) - Number(isReleaseNote(b)));
  }

  /** Each system is tried, and the one that knows most of the names judges the rest. */
  #judge(node: Code | Role, value: Value, place: LinkPlace): Use[] {
    const likely = this.#spaces.likelyFor(place.section, place.list);
    const readings = this.#spaces.nearestFirst(place.section, place.list).map((space) => {
      const settings = new Settings(space.tree).ofModule(value);
      // A far system's `name` or `meta` is too common a word to be sure of.
      const isSure = ({ loc }: Named): boolean => (likely.includes(space) && !space.isExternal) || loc.length > 1;
      return { space, settings, isSure, uses: settings.uses.filter(({ named }) => isSure(named)) };
    });
    const [best] = readings.sort((a, b) => b.uses.length - a.uses.length);
    if (!best) return [];
    const { settings, isSure, space } = best;
    const others = readings.slice(1).flatMap(({ uses }) => uses.filter(({ named }) => named.loc.length > 1));
    const unknown = settings.unknown.filter(
      (name) => !others.some((use) => overlap(use, name)) && !this.#isRelative(name, space, place.option),
    );
    const given = settings.given.filter(({ option }) => isSure(option));
    if (!space.isExternal && best.uses.length + unknown.length > 0)
      this.world.book.resolution.usages.push({
        node,
        origin: place.origin,
        section: place.section,
        option: place.option,
        unknown,
        given,
      });
    const { tree } = this.#spaces.all[0] as Space;
    const inner = settings.embedded.flatMap((one) =>
      new Settings(tree).ofModule(one).uses.filter(({ named }) => named.loc.length > 1),
    );
    return [...best.uses, ...others, ...inner];
  }

  /** An option's description may name its neighbours without their common start, or show its own value. */
  #isRelative({ name }: UnknownName, { tree }: Space, option?: Option): boolean {
    const [first = ""] = splitName(name);
    let node: Names | undefined = tree;
    for (const part of option?.loc ?? []) {
      node = node?.exactly(part);
      if (node && node.depth > 1 && node.exactly(first)) return true;
    }
    return false;
  }

  #references({ references }: Fragment, { section, list }: LinkPlace): Use[] {
    const spaces = [
      ...this.#spaces.likelyFor(section, list),
      ...this.#spaces.all.filter(({ isExternal }) => isExternal),
    ];
    return references
      .filter(([first]) => first?.name === "config")
      .flatMap((path) => spaces.map(({ tree }) => useInReference(tree, path)).find((use) => use) ?? []);
  }

  #linkOf({ named, offset, length }: Use): CodeLink[] {
    const subject = isOption(named) ? named : (named.successor ?? named.retired);
    const to = subject ? this.world.book.targets.ids.get(subject.id) : (named as OtherName).url;
    return to ? [{ to, subject, offset, length }] : [];
  }

  #noteUser(option: Option, section: Section): void {
    const { users } = this.world.book.resolution;
    const sections = users.get(option) ?? [];
    if (sections.at(-1) !== section) sections.push(section);
    users.set(option, sections);
  }
}
