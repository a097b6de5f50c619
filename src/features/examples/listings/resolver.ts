import { memoize } from "../../../core/common/memoize.js";
import type { Origin } from "../../../core/diagnostics/origin.js";
import type { Section } from "../../../core/model/book.js";
import { tokensOf } from "../../../core/model/listing.js";
import type { LinkPlace, Manual } from "../../../core/model/manual.js";
import { DOTTED_NAME, splitName } from "../../../core/model/name-tree.js";
import type { Code, InlineCode, Role } from "../../../core/model/nodes.js";
import type { Option } from "../../../core/model/option.js";
import type { CodeLink, Notes } from "../../../core/model/resolution.js";
import { isReleaseNote } from "../../../core/model/sections.js";
import type { Settings } from "../../../core/settings/settings.js";
import type { UnknownName, Usage } from "../usage.js";
import type { OptionAnalysis, Purpose } from "./analysis.js";
import { Analyser, overlap } from "./analysis.js";
import { declaredIn, type Use, useInReference } from "./assignments.js";
import { type Fragment, parseListing } from "./fragment.js";
import { Functions } from "./functions.js";
import { isOption, type Named, type Names, type OptionSet, OptionSets, type UnlistedName } from "./option-sets.js";

export const LONGEST_READ = 30_000;

/** A cache of analyses by node. There is one for each purpose and order of option sets. */
const analysesAmong = memoize((..._: [Purpose, ...OptionSet[]]): WeakMap<object, object | undefined> => new WeakMap());

export interface ResolvedListings {
  notes: Notes;
  usages: Usage[];
  optionSets: OptionSets;
  /** The options that each listing names, the book's own or not. */
  uses: Map<Code, Use[]>;
}

/** Finds the options and functions that listings and inline code name. */
export function resolveListings(manual: Manual, { mountedAt }: Settings, purpose: Purpose): ResolvedListings {
  const resolver = new ListingResolver(manual, new OptionSets(manual, manual.externals, mountedAt), purpose);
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
  readonly uses = new Map<Code, Use[]>();
  readonly #functions: Functions;
  /**
   * The options that each file's listings declare, since a tutorial declares one in a listing and sets it in the next.
   */
  readonly #declared = new Map<Origin, string[]>();

  constructor(
    private readonly manual: Manual,
    readonly optionSets: OptionSets,
    private readonly purpose: Purpose,
  ) {
    this.#functions = new Functions(manual, manual.externals);
  }

  listing(node: Code, place: LinkPlace): void {
    if (node.value.length > LONGEST_READ) return;

    // A fragment is many times as large as its listing, so it is not kept with the analysis.
    let fragment: Fragment | undefined;
    const read = (): Fragment => {
      fragment ??= parseListing(tokensOf(node));
      return fragment;
    };
    const { declared, uses, usage } = this.#cached(node, place, () => this.#readListing(read(), place));
    if (usage) this.#noteUsage(node, usage, place);
    this.uses.set(node, uses);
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
    const named = this.#cached(node, place, () => this.#namedBy(node, place));
    const to = named && named !== place.option ? this.#linkOf({ named, offset: 0, length: 0 })[0]?.to : undefined;
    if (to) this.notes.links.set(node, typeof to === "string" ? { url: to } : { address: to });
  }

  role(node: Role, place: LinkPlace): void {
    if (this.purpose === "linking") return;
    const { usage } = this.#cached(node, place, () => this.#readRole(node, place));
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
  #cached<T extends object | undefined>(
    node: Code | InlineCode | Role,
    { section, list }: LinkPlace,
    read: () => T,
  ): T {
    const analyses = analysesAmong(this.purpose, ...this.optionSets.likelyFor(section, list), ...this.optionSets.all);
    if (!analyses.has(node)) analyses.set(node, read());
    return analyses.get(node) as T;
  }

  #readListing(fragment: Fragment, place: LinkPlace): OptionAnalysis & { declared: string[] } {
    const { uses, usage } = new Analyser(this.optionSets, place, this.purpose).ofListing(fragment);
    return {
      declared: declaredIn(fragment.value),
      uses: [...uses, ...this.#references(fragment, place)],
      usage,
    };
  }

  #namedBy(node: InlineCode, { section, list }: LinkPlace): Named | undefined {
    const parts = splitName(node.value);
    for (const { tree } of this.optionSets.inOrderFor(section, list)) {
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
      .map((part, offset) => ({ name: part === "<name>" ? undefined : part, offset, length: 1 }));
    return new Analyser(this.optionSets, place, this.purpose).ofName({
      type: "set",
      settings: [{ path, value: { type: "other" } }],
    });
  }

  #references({ references }: Fragment, { section, list }: LinkPlace): Use[] {
    const optionSets = [
      ...this.optionSets.likelyFor(section, list),
      ...this.optionSets.all.filter(({ isExternal }) => isExternal),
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

  #noteUsage(node: Code | Role, findings: NonNullable<OptionAnalysis["usage"]>, place: LinkPlace): void {
    const { origin, section, option } = place;
    this.usages.push({ node, origin, section, option, ...findings });
  }

  #noteUser(option: Option, section: Section): void {
    const { users } = this.notes;
    const sections = users.get(option) ?? [];
    if (sections.at(-1) !== section) sections.push(section);
    users.set(option, sections);
  }
}
