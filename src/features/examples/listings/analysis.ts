// Decides which of a book's option sets a listing sets, and where.

import type { Range } from "../../../core/diagnostics/lines.js";
import type { LinkPlace } from "../../../core/model/manual.js";
import { splitName } from "../../../core/model/name-tree.js";
import type { Option } from "../../../core/model/option.js";
import type { UnknownName, Usage } from "../usage.js";
import { AssignmentMatcher, type Use } from "./assignments.js";
import type { Fragment, Value } from "./fragment.js";
import { mountedIn, spotsIn } from "./mounts.js";
import type { Named, Names, OptionSet, OptionSets } from "./option-sets.js";
import { isOption } from "./option-sets.js";

/** A build only links listings. The preview and `docbuild test` also check them. */
export type Purpose = "linking" | "checking";

type Findings = Pick<Usage, "unknown" | "given" | "isConfiguration">;

/** The options that a listing or a role uses, and what to check about them. */
export interface OptionAnalysis {
  uses: Use[];
  /** What to check. Absent if the code names none of this book's own options. */
  usage?: Findings;
}

export const overlap = (a: Range, b: Range): boolean =>
  a.offset < b.offset + b.length && b.offset < a.offset + a.length;

/** One option set's reading of a value. */
interface Reading {
  optionSet: OptionSet;
  matcher: AssignmentMatcher;
  uses: Use[];
  isSure(named: Named): boolean;
  isConfiguration: boolean;
}

const bindingsIn = (value: Value): number =>
  value.type === "several"
    ? value.values.reduce((sum, one) => sum + bindingsIn(one), 0)
    : value.type === "set"
      ? value.settings.length
      : 0;

export class Analyser {
  readonly #sets: readonly OptionSet[];

  constructor(
    private readonly optionSets: OptionSets,
    private readonly place: LinkPlace,
    private readonly purpose: Purpose,
  ) {
    this.#sets = optionSets.inOrderFor(place.section, place.list);
  }

  /** The top level of a listing, then the places that the sets are mounted at, and then the configurations inside it. */
  ofListing(fragment: Fragment): OptionAnalysis {
    const top: Value = { type: "several", values: [fragment.value, ...fragment.modules] };
    const readings = this.#readingsOf(top);
    if (this.#isOwnValue(readings)) return { uses: [] };
    let analysis = this.#judge(readings);
    const mounted = this.#sets.filter(({ mounts }) => mounts.length > 0);
    const spots = mounted.length > 0 ? spotsIn(fragment) : [];
    const atMounts = mounted.map((optionSet) => this.#read(mountedIn(spots, optionSet.mounts), optionSet, true));
    analysis = joined(analysis, this.#judge(atMounts));
    for (const inner of [...readings, ...atMounts].flatMap(({ matcher }) => matcher.embedded))
      analysis = joined(analysis, this.#ofEmbedded(inner));
    return analysis;
  }

  ofName(value: Value): OptionAnalysis {
    return this.#judge(this.#sets.map((optionSet) => this.#readFrom(optionSet.tree, value, optionSet)));
  }

  #readingsOf(value: Value): Reading[] {
    return this.#sets.map((optionSet) => this.#read(value, optionSet));
  }

  /** A listing in a default or an example is that option's value, unless it sets that option or one of its module. */
  #isOwnValue(readings: Reading[]): boolean {
    const { field, option } = this.place;
    if (!option || (field !== "default" && field !== "example")) return false;
    const isKin = ({ named: { loc } }: Use): boolean => option.loc.slice(0, 2).every((part, at) => loc[at] === part);
    return field === "default" || !readings.some(({ uses }) => uses.some(isKin));
  }

  /** An option's type does not say which system its configuration is for, so only misspellings count there. */
  #ofEmbedded(value: Value): OptionAnalysis {
    const readings = this.#sets.map((optionSet) => this.#readFrom(optionSet.tree, value, optionSet));
    const { uses, usage } = this.#judge(readings);
    const isMisspelt = ({ remedy }: UnknownName): boolean => remedy().similar?.startsWith(remedy().parent) ?? false;
    return {
      uses: uses.filter(({ named }) => named.loc.length > 1),
      usage: usage && { ...usage, unknown: usage.unknown.filter(isMisspelt) },
    };
  }

  /** Reads a value from the top of a set, or else from the first inner root that knows it. */
  #read(value: Value, optionSet: OptionSet, isMounted = false): Reading {
    const whole = this.#readFrom(optionSet.tree, value, optionSet, isMounted);
    if (whole.matcher.reached.size > 0) return whole;
    const inner = optionSet.innerRoots.map((root) => this.#readFrom(root, value, optionSet, isMounted));
    const hasMisspelling = ({ matcher }: Reading): boolean => matcher.unknown.some(({ remedy }) => remedy().similar);
    const known = inner.filter(
      (reading) => reading.isConfiguration && (reading.uses.length > 0 || isMounted || hasMisspelling(reading)),
    );
    return known.sort((a, b) => b.matcher.reached.size - a.matcher.reached.size)[0] ?? whole;
  }

  #readFrom(root: Names, value: Value, optionSet: OptionSet, isMounted = false): Reading {
    const { section, list } = this.place;
    // A typo counts towards the choice of an inner root, and so bears on links there.
    const findsTypos = this.purpose === "checking" || root.depth > 0;
    const matcher = new AssignmentMatcher(root, optionSet.ownsMeta, findsTypos).ofModule(value);
    const isLong = ({ loc }: Named): boolean => loc.length > root.depth + 1;
    const isLikely =
      isMounted || (this.optionSets.likelyFor(section, list).includes(optionSet) && !optionSet.isExternal);
    // A one-part name such as `name` or `meta` is too common to trust, except in a likely set of this book.
    const isSure = (named: Named): boolean => isLikely || isLong(named);
    const uses = matcher.uses.filter(({ named }) => isSure(named));
    const isConfiguration =
      matcher.unknown.length > 0 ||
      uses.some(({ named }) => isMounted || isLong(named)) ||
      2 * uses.length > bindingsIn(value);
    return { optionSet, matcher, uses, isSure, isConfiguration };
  }

  /** The set that knows the most names is the listing's. A name is unknown if no set has its part. */
  #judge(readings: Reading[]): OptionAnalysis {
    const [best, ...others] = readings.toSorted((a, b) => b.uses.length - a.uses.length);
    if (!best) return { uses: [] };
    const knows = ({ matcher }: Reading, { offset }: UnknownName): boolean => matcher.reached.has(offset);
    // Another set that has more of a name, such as the list of another chapter, says what is wrong with the rest.
    const further = others
      .filter((other) => !other.optionSet.isExternal && best.matcher.unknown.some((name) => knows(other, name)))
      .flatMap(({ matcher }) => matcher.unknown.filter((name) => !knows(best, name)));
    const otherUses = others.flatMap(({ uses }) => uses.filter(({ named }) => named.loc.length > 1));
    const isKnown = (name: UnknownName): boolean =>
      name.before === undefined
        ? otherUses.some((use) => overlap(use, name) && isOption(use.named))
        : others.some((other) => knows(other, name));
    const unknown = [...best.matcher.unknown, ...further].filter(
      (name, index, all) =>
        !isKnown(name) &&
        !isRelative(name, best.optionSet, this.place.option) &&
        all.findIndex(({ offset }) => offset === name.offset) === index,
    );
    const given = best.matcher.given.filter(({ option }) => best.isSure(option));
    const isUsage = !best.optionSet.isExternal && best.uses.length + unknown.length > 0;
    return {
      uses: [...best.uses, ...otherUses],
      usage: isUsage ? { unknown, given, isConfiguration: best.isConfiguration } : undefined,
    };
  }
}

/** Adds what another place in the listing gives, where the first analysis has not spoken of the same text. */
function joined(first: OptionAnalysis, second: OptionAnalysis): OptionAnalysis {
  const taken: Range[] = [...first.uses, ...(first.usage?.unknown ?? [])];
  const uses = second.uses.filter((use) => !taken.some(({ offset }) => offset === use.offset));
  if (!second.usage) return { ...first, uses: [...first.uses, ...uses] };
  const { unknown = [], given = [], isConfiguration = false } = first.usage ?? {};
  const isGiven = new Set(given.map(({ value }) => value));
  return {
    uses: [...first.uses, ...uses],
    usage: {
      unknown: [...unknown, ...second.usage.unknown.filter((name) => !taken.some((range) => overlap(range, name)))],
      given: [...given, ...second.usage.given.filter(({ value }) => !isGiven.has(value))],
      isConfiguration: isConfiguration || second.usage.isConfiguration,
    },
  };
}

/** Whether a name in an option's description is relative to that option or to one of its parents. */
function isRelative({ name }: UnknownName, { tree }: OptionSet, option?: Option): boolean {
  const [first = ""] = splitName(name);
  let node: Names | undefined = tree;
  for (const part of option?.loc ?? []) {
    node = node?.exactly(part);
    if (node && node.depth > 1 && node.exactly(first)) return true;
  }
  return false;
}
