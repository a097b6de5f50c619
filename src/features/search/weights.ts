// Weighs each search entry by how often the book mentions it. No option name is hard-coded.
import { groupBy } from "../../core/common/collections.js";
import { blocksOf, childrenOf, isFunction, type Section } from "../../core/model/book.js";
import type { Manual } from "../../core/model/manual.js";
import { NameTree } from "../../core/model/name-tree.js";
import { type Option, textOfField } from "../../core/model/option.js";
import { isReleaseNote, titleOf } from "../../core/model/sections.js";
import type { Target } from "../../core/model/target.js";
import { textOf } from "../../core/model/text.js";

const PART = /[\w'-]+|"[^"\n]{1,80}"|<\w+>|\$\{[^}\n]{1,40}\}/.source;

/** A dotted name from its first dot on, and the part before as a group. Texts have far fewer dots than words to try. */
const DOTTED_NAME = new RegExp(`\\.(?<=(?<![\\w'-])([A-Za-z][\\w'-]*)\\.)(?:${PART})(?:\\.(?:${PART}))*`, "g");

/** A mention in a chapter counts this much, against 1 in a release note or another option. */
const CHAPTER_MENTION = 3;

const moduleOf = ({ declarations, loc }: Option): string => declarations[0]?.name ?? loc.slice(0, 2).join(".");

/** Scales a count logarithmically from 0 to 1, which it reaches at `plenty`. */
const popularity = (mentions: number, plenty: number): number => Math.min(1, Math.log1p(mentions) / Math.log1p(plenty));

/** Counts the links to each section, function, option and module, and the times that it is named. */
class Mentions {
  readonly #counts = new Map<Section | Option | string, number>();
  readonly #options: NameTree<Option>;
  readonly #functions = new Map<string, Section>();
  readonly #meanings = new Map<string, Option | Section | undefined>();

  constructor({ sections, lists, resolution }: Manual, options: readonly Option[]) {
    // Put the largest list first, since a name that several lists have most likely means that one.
    const largestFirst = lists.map(({ list }) => list.options).sort((a, b) => b.length - a.length);
    this.#options = new NameTree(([] as Option[]).concat(...largestFirst));
    for (const section of sections.filter(isFunction))
      this.#functions.set(titleOf(section, resolution).replace(/\..*\./, "."), section);
    for (const section of sections.filter(({ isGenerated }) => !isGenerated))
      this.#read(textOf(blocksOf(section), resolution), isReleaseNote(section) ? 1 : CHAPTER_MENTION);
    for (const option of options) {
      const { description, default: value, example } = option.fields;
      const module = moduleOf(option);
      this.#read(textOfField(description), 1, module);
      this.#read(textOfField(value), 1, module);
      this.#read(textOfField(example), 1, module);
    }
    for (const [option, users] of resolution.users) this.#add(option, users.length);
    for (const { address } of resolution.links.values()) {
      const { section, option } = (address ?? {}) as Partial<Target>;
      if (section && !option) this.#add(section, 1);
    }
  }

  of(thing: Section | Option | string): number {
    return this.#counts.get(thing) ?? 0;
  }

  #add(thing: Section | Option | string, amount: number): void {
    this.#counts.set(thing, this.of(thing) + amount);
  }

  /** Counts the names in a text, each once. An option's mentions of its own module do not count. */
  #read(text: string, amount: number, ownModule?: string): void {
    let found = DOTTED_NAME.exec(text);
    if (!found) return;
    const named = new Set<Section | Option | string>();
    for (; found; found = DOTTED_NAME.exec(text)) {
      const name = found[1] + found[0];
      if (!this.#meanings.has(name))
        this.#meanings.set(name, this.#optionCalled(name) ?? this.#functions.get(name.replace(/\..*\./, ".")));
      const meant = this.#meanings.get(name);
      if (!meant) continue;
      if (!("loc" in meant)) named.add(meant);
      else if (moduleOf(meant) !== ownModule) named.add(meant).add(moduleOf(meant));
    }
    for (const thing of named) this.#add(thing, amount);
  }

  /** The deepest option along a dotted name. A module's name stands for its `enable` option. */
  #optionCalled(name: string): Option | undefined {
    let node: NameTree<Option> | undefined = this.#options;
    let found: Option | undefined;
    for (const part of name.replace(/^(config|options)\./, "").match(/"[^"]*"|\$\{[^}]*\}|[^.]+/g) ?? []) {
      node = node.at(part);
      if (!node) return found;
      // A one-part name such as `lib` is too ambiguous to count, unless the option has `<name>` or `*` under it.
      if (node.item && (node.depth > 1 || node.anyName || node.anyItem)) found = node.item;
    }
    return node.exactly("enable")?.item ?? found;
  }
}

/** A weight from 0 to 1 for each of the sections, and then for each of the options. */
export function searchWeights(manual: Manual, sections: readonly Section[], options: readonly Option[]): number[] {
  const mentions = new Mentions(manual, options);
  // A generated chapter, such as the changes page, names thousands of options, and must not come before their own entries.
  const weightOf = (section: Section): number => (section.isGenerated ? 0 : weightOfSection(section, mentions));
  return [...sections.map(weightOf), ...weightsOfOptions(options, mentions)];
}

function weightOfSection(section: Section, mentions: Mentions): number {
  if (isReleaseNote(section)) return 0;
  if (isFunction(section)) return 0.45 + 0.4 * popularity(mentions.of(section), 40);
  let depth = 0;
  for (let above = section; above.parent && above.kind === "section"; above = above.parent) depth++;
  const rank = section.parent ? Math.max(0.3, 0.62 - 0.1 * depth) + (section.opensFile ? 0.05 : 0) : 0.3;
  return rank + 0.2 * popularity(mentions.of(section), 10) + 0.1 * popularity(childrenOf(section).length, 10);
}

/** Weighs the options. It works with indices and a typed array, to save an object for each option of a large book. */
function weightsOfOptions(options: readonly Option[], mentions: Mentions): Float64Array {
  const weights = new Float64Array(options.length);
  const optionAt = (index: number): Option => options[index] as Option;
  for (const [module, members] of groupBy(options.keys(), (index) => moduleOf(optionAt(index)))) {
    const shallowest = members.reduce((least, index) => Math.min(least, optionAt(index).loc.length), Infinity);
    const modulePopularity = popularity(mentions.of(module), 100);
    for (const index of members) {
      const { length } = optionAt(index).loc;
      const named = 0.35 * popularity(mentions.of(optionAt(index)), 30) + 0.3 * modulePopularity;
      weights[index] = 0.38 + named - 0.02 * Math.min(length - shallowest, 4) - 0.01 * Math.min(length, 8);
    }
  }
  for (const sameName of groupBy(options.keys(), (index) => (optionAt(index).loc.at(-1) ?? "").toLowerCase()).values())
    if (sameName.length > 1) demoteDuplicates(sameName, options, weights);
  return weights;
}

/**
 * Lowers the weights of options that share a last name, such as `hostname`, and more so for copies with the same
 * description. The most mentioned one keeps its weight.
 */
function demoteDuplicates(sameName: number[], options: readonly Option[], weights: Float64Array): void {
  const bestOf = (indices: number[]): number => indices.reduce((best, index) => Math.max(best, weights[index] ?? 0), 0);
  const best = bestOf(sameName);
  const crowd = popularity(sameName.length - 1, 30);
  for (const copies of groupBy(sameName, (index) => textOfField(options[index]?.fields.description)).values()) {
    const original = bestOf(copies);
    for (const copy of copies) {
      const weight = weights[copy] ?? 0;
      const crowding = (1 - weight / best) * crowd;
      weights[copy] = weight * (1 - 0.8 * crowding) * (weight < original ? 0.6 : 1);
    }
  }
}
