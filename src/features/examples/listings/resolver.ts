import { memoize } from "../../../core/common/memoize.js";
import type { Range } from "../../../core/diagnostics/lines.js";
import type { Origin } from "../../../core/diagnostics/origin.js";
import type { Section } from "../../../core/model/book.js";
import { tokensOf } from "../../../core/model/listing.js";
import type { LinkPlace, Manual } from "../../../core/model/manual.js";
import { DOTTED_NAME, splitName } from "../../../core/model/name-tree.js";
import type { Code, InlineCode, Role } from "../../../core/model/nodes.js";
import type { Option } from "../../../core/model/option.js";
import type { CodeLink, Notes } from "../../../core/model/resolution.js";
import { isReleaseNote } from "../../../core/model/sections.js";
import type { UnknownName, Usage } from "../usage.js";
import { AssignmentMatcher, declaredIn, type Use, useInReference } from "./assignments.js";
import { type Fragment, readFragment, type Value } from "./fragment.js";
import { Functions } from "./functions.js";
import { isOption, type Named, type Names, type OptionSet, OptionSets, type UnlistedName } from "./option-sets.js";

const LONGEST_READ = 30_000;

/** The options that a listing or a role uses, and what to check about them. */
interface OptionAnalysis {
  uses: Use[];
  /** What to check. Absent if the code names none of this book's own options. */
  usage?: Pick<Usage, "unknown" | "given">;
}

const analysesAmong = memoize((..._: OptionSet[]): WeakMap<object, object | undefined> => new WeakMap());

const overlap = (a: Range, b: Range): boolean => a.offset < b.offset + b.length && b.offset < a.offset + a.length;

/** Finds the options and functions that listings and inline code name. */
export function resolveListings(manual: Manual): { notes: Notes; usages: Usage[] } {
  const resolver = new ListingResolver(manual);
  for (const { node, place } of manual.code) {
    if (node.type === "code") resolver.listing(node, place);
    else if (node.type === "role") resolver.role(node, place);
    else resolver.inlineCode(node, place);
  }
  resolver.finish();
  return resolver;
}

class ListingResolver {
  readonly notes: Required<Omit<Notes, "marks">> = { links: new Map(), codeLinks: new Map(), users: new Map() };
  readonly usages: Usage[] = [];
  readonly #optionSets: OptionSets;
  readonly #functions: Functions;
  /**
   * The options that each file's listings declare, since a tutorial declares one in a listing and sets it in the next.
   */
  readonly #declared = new Map<Origin, string[]>();

  constructor(private readonly manual: Manual) {
    this.#optionSets = new OptionSets(manual, manual.externals);
    this.#functions = new Functions(manual, manual.externals);
  }

  listing(node: Code, place: LinkPlace): void {
    if (node.value.length > LONGEST_READ) return;

    // A fragment is many times as large as its listing, so it is not kept with the analysis.
    let fragment: Fragment | undefined;
    const read = (): Fragment => {
      fragment ??= readFragment(tokensOf(node));
      return fragment;
    };
    const { declared, uses, usage } = this.#once(node, place, () => this.#readListing(read(), place));
    if (usage) this.#noteUsage(node, usage, place);
    if (declared.length > 0)
      this.#declared.set(place.origin, [...(this.#declared.get(place.origin) ?? []), ...declared]);
    const links: CodeLink[] = [];
    const all = [
      ...uses.flatMap((use) => this.#linkOf(use)),
      ...(this.#functions.isEmpty ? [] : this.#functions.linksIn(read(), place.section)),
    ];
    for (const link of all.sort((a, b) => a.offset - b.offset)) {
      const last = links.at(-1);
      if (!last || !overlap(last, link)) links.push(link);
    }
    if (links.length > 0) this.notes.codeLinks.set(node, links);
    for (const { named } of place.option ? [] : uses) if (isOption(named)) this.#noteUser(named, place.section);
  }

  inlineCode(node: InlineCode, place: LinkPlace): void {
    const named = this.#once(node, place, () => this.#namedBy(node, place));
    const to = named && named !== place.option ? this.#linkOf({ named, offset: 0, length: 0 })[0]?.to : undefined;
    if (to) this.notes.links.set(node, typeof to === "string" ? { url: to } : { address: to });
  }

  role(node: Role, place: LinkPlace): void {
    const { usage } = this.#once(node, place, () => this.#readRole(node, place));
    if (usage) this.#noteUsage(node, usage, place);
  }

  /**
   * Runs after all listings: clears the unknown names that the same file declares, and sorts release notes last among
   * an option's users.
   */
  finish(): void {
    const { usages } = this;
    const { users } = this.notes;
    for (const usage of usages) {
      const declared = this.#declared.get(usage.origin) ?? [];
      const isDeclared = ({ name }: UnknownName): boolean =>
        declared.some((own) => `${own}.`.startsWith(`${name}.`) || name.startsWith(`${own}.`));
      usage.unknown = usage.unknown.filter((unknown) => !isDeclared(unknown));
    }
    const notes = new Set([...new Set([...users.values()].flat())].filter(isReleaseNote));
    for (const sections of users.values()) sections.sort((a, b) => Number(notes.has(a)) - Number(notes.has(b)));
  }

  /** What a node says of options depends on nothing but the option sets, so it outlasts edits to other texts. */
  #once<T extends object | undefined>(node: Code | InlineCode | Role, { section, list }: LinkPlace, read: () => T): T {
    const analyses = analysesAmong(...this.#optionSets.inOrderFor(section, list));
    if (!analyses.has(node)) analyses.set(node, read());
    return analyses.get(node) as T;
  }

  #readListing(fragment: Fragment, place: LinkPlace): OptionAnalysis & { declared: string[] } {
    const { uses, usage } = this.#check({ type: "several", values: [fragment.value, ...fragment.modules] }, place);
    return {
      declared: declaredIn(fragment.value),
      uses: [...uses, ...this.#references(fragment, place)],
      usage,
    };
  }

  #namedBy(node: InlineCode, { section, list }: LinkPlace): Named | undefined {
    const parts = splitName(node.value);
    for (const { tree } of this.#optionSets.inOrderFor(section, list)) {
      const named = parts.reduce<Names | undefined>((at, part) => at?.exactly(part), tree)?.item;
      if (named) return named;
    }
    return undefined;
  }

  #readRole(node: Role, place: LinkPlace): OptionAnalysis {
    const name =
      /^(?:config\.)?([^ =;]+)/.exec(node.value.replace(/"[^"]*"|\$\{[^}]*\}|<[^<>]*>/g, "<name>"))?.[1] ?? "";
    if (!DOTTED_NAME.test(name)) return { uses: [] };
    const parts = splitName(name);
    const end = parts.indexOf("*");
    const path = parts
      .slice(0, end < 0 ? undefined : end)
      .map((part) => ({ name: part === "<name>" ? undefined : part, offset: 0, length: 1 }));
    return this.#check({ type: "set", settings: [{ path, value: { type: "other" } }] }, place);
  }

  /** Matches a value against each option set. The set that knows the most names decides which are unknown. */
  #check(value: Value, place: LinkPlace): OptionAnalysis {
    const likely = this.#optionSets.likelyFor(place.section, place.list);
    const candidates = [...new Set(this.#optionSets.inOrderFor(place.section, place.list))].map((optionSet) => {
      const assignments = new AssignmentMatcher(optionSet.tree).ofModule(value);
      // A one-part name such as `name` or `meta` is too common to trust, except in a likely set of this book.
      const isSure = ({ loc }: Named): boolean =>
        (likely.includes(optionSet) && !optionSet.isExternal) || loc.length > 1;
      return { optionSet, assignments, isSure, uses: assignments.uses.filter(({ named }) => isSure(named)) };
    });
    const [best] = candidates.sort((a, b) => b.uses.length - a.uses.length);
    if (!best) return { uses: [] };
    const { assignments, isSure, optionSet } = best;
    const others = candidates.slice(1).flatMap(({ uses }) => uses.filter(({ named }) => named.loc.length > 1));
    const unknown = assignments.unknown.filter(
      (name) => !others.some((use) => overlap(use, name)) && !this.#isRelative(name, optionSet, place.option),
    );
    const given = assignments.given.filter(({ option }) => isSure(option));
    const isUsage = !optionSet.isExternal && best.uses.length + unknown.length > 0;
    const { tree } = this.#optionSets.all[0] as OptionSet;
    const inner = assignments.embedded.flatMap((one) =>
      new AssignmentMatcher(tree).ofModule(one).uses.filter(({ named }) => named.loc.length > 1),
    );
    return { uses: [...best.uses, ...others, ...inner], usage: isUsage ? { unknown, given } : undefined };
  }

  /** Whether a name in an option's description is relative to that option or to one of its parents. */
  #isRelative({ name }: UnknownName, { tree }: OptionSet, option?: Option): boolean {
    const [first = ""] = splitName(name);
    let node: Names | undefined = tree;
    for (const part of option?.loc ?? []) {
      node = node?.exactly(part);
      if (node && node.depth > 1 && node.exactly(first)) return true;
    }
    return false;
  }

  #references({ references }: Fragment, { section, list }: LinkPlace): Use[] {
    const optionSets = [
      ...this.#optionSets.likelyFor(section, list),
      ...this.#optionSets.all.filter(({ isExternal }) => isExternal),
    ];
    return references
      .filter(([first]) => first?.name === "config")
      .flatMap((path) => optionSets.map(({ tree }) => useInReference(tree, path)).find((use) => use) ?? []);
  }

  #linkOf({ named, offset, length }: Use): CodeLink[] {
    const subject = isOption(named) ? named : (named.successor ?? named.retired);
    const to = subject ? this.manual.targets.ids.get(subject.id) : (named as UnlistedName).url;
    return to ? [{ to, subject, offset, length }] : [];
  }

  #noteUsage(node: Code | Role, { unknown, given }: Pick<Usage, "unknown" | "given">, place: LinkPlace): void {
    const { origin, section, option } = place;
    this.usages.push({ node, origin, section, option, unknown, given });
  }

  #noteUser(option: Option, section: Section): void {
    const { users } = this.notes;
    const sections = users.get(option) ?? [];
    if (sections.at(-1) !== section) sections.push(section);
    users.set(option, sections);
  }
}
