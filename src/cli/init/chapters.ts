import { safeStem, UniqueNames } from "../../common/names.js";
import { nixName } from "../../syntax/nix/print.js";
import type { Output } from "./flake-text.js";
import { SYSTEMS, type System, singularOf } from "./systems.js";

/** What evaluating a module showed. Neither field is there if it could not be tried. */
export interface Trial {
  options?: ReadonlySet<string>;
  failure?: string;
}

/** A module, or a whole set of them. */
export interface Module extends Output, Trial {
  name: string;
  /** How many modules a set has. */
  count?: number;
}

export interface List extends Module {
  idPrefix: string;
}

export interface Chapter {
  /** Several, if they have the very same modules. */
  systems: [System, ...System[]];
  lists: List[];
}

export interface Plan {
  chapters: Chapter[];
  leftOut: { module: Module; reason: string }[];
}

/** More modules than this are one list, which also takes in those that are added later. */
const MOST_LISTS = 8;

export const pathOf = ({ attribute }: Output): string => attribute.map(nixName).join(".");

/** Chooses the lists of options for a flake's outputs, so that no option is there twice under one id. */
export async function planChapters(outputs: Output[], tryOut: (output: Output) => Promise<Trial>): Promise<Plan> {
  const plan: Plan = { chapters: [], leftOut: [] };
  const byModules = new Map<string, Chapter>();
  for (const system of SYSTEMS) {
    const modules = modulesOf(system, outputs);
    const key = JSON.stringify(modules.map(({ identity }) => identity).sort());
    const twin = byModules.get(key);
    twin?.systems.push(system);
    if (twin) continue;
    const tried: Module[] = [];
    for (const module of modules) tried.push({ ...module, ...(await tryOut(module)) });
    const idPrefix = plan.chapters.length === 0 ? "opt-" : `${system.key}-opt-`;
    const lists = withPrefixes(worthListing(tried, plan.leftOut), idPrefix);
    if (lists.length === 0) continue;
    const chapter: Chapter = { systems: [system], lists };
    plan.chapters.push(chapter);
    byModules.set(key, chapter);
  }
  return plan;
}

/** Each once, and the default first. */
function modulesOf({ sets }: System, outputs: Output[]): Module[] {
  const under = (name: string, depth: number): Output[] =>
    outputs.filter(({ attribute }) => attribute[0] === name && attribute.length === depth);
  const isDefault = ({ attribute }: Output): boolean => attribute[1] === "default";
  const members = sets.flatMap((set) => under(set, 2)).sort((a, b) => Number(isDefault(b)) - Number(isDefault(a)));
  const distinct = new Map<string, Module>();
  for (const output of [...members, ...sets.flatMap((set) => under(singularOf(set), 1))]) {
    const name = output.attribute.at(-1) as string;
    const first = distinct.get(output.identity);
    if (!first) distinct.set(output.identity, { ...output, name });
    else if (first.name === "default" && output.attribute.length === 2) first.name = name;
  }
  const whole = (set: string): Module => {
    const identity = under(set, 1)[0]?.identity ?? set;
    return { attribute: [set], identity, name: set, count: under(set, 2).length || undefined };
  };
  const [largest] = sets.toSorted((a, b) => under(b, 2).length - under(a, 2).length) as [string];
  if (under(largest, 2).length > MOST_LISTS) return [whole(largest)];
  // The text of a flake does not show the members of a set that is computed.
  const computed = members.length === 0 ? sets.find((set) => under(set, 1).length > 0) : undefined;
  return computed ? [whole(computed)] : [...distinct.values()];
}

function worthListing(modules: Module[], leftOut: Plan["leftOut"]): Module[] {
  const kept: Module[] = [];
  // The largest first, since a default often imports all the others.
  for (const module of modules.toSorted((a, b) => (b.options?.size ?? 0) - (a.options?.size ?? 0))) {
    const reason = reasonToLeaveOut(module, kept);
    if (reason) leftOut.push({ module, reason });
    else kept.push(module);
  }
  return modules.filter((module) => kept.includes(module));
}

function reasonToLeaveOut({ options, failure }: Module, kept: Module[]): string | undefined {
  if (failure) return `it does not evaluate by itself: ${failure}`;
  if (!options) return undefined;
  if (options.size === 0) return "it declares no options";
  const holder = kept.find((other) => [...options].every((name) => other.options?.has(name)));
  return holder && `its options are all in ${pathOf(holder)}`;
}

/** Lists share a prefix only where they are known to share no option. */
function withPrefixes(modules: Module[], shared: string): List[] {
  const stems = new UniqueNames((stem) => SYSTEMS.some(({ key }) => key === stem));
  const lists: List[] = [];
  for (const module of modules) {
    const { options } = module;
    const mayClash = (other: List): boolean =>
      other.idPrefix === shared &&
      (!options || !other.options || [...options].some((name) => other.options?.has(name)));
    lists.push({
      ...module,
      idPrefix: lists.some(mayClash) ? `${stems.claim(safeStem(module.name))}-${shared}` : shared,
    });
  }
  return lists;
}
