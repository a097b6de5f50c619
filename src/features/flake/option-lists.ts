// Chooses the lists of options for a flake's modules, so that no option is there twice under one id.
import { safeStem, UniqueNames } from "../../core/common/names.js";
import { joinName, splitName } from "../../core/model/name-tree.js";
import { nixName } from "../../nix/print.js";
import type { ModuleProbe } from "../modules/index.js";
import { isSystemKey, type ModuleOutput, type System } from "./systems.js";

/** A module, or a whole set of them, with what its evaluation showed. */
export interface Module extends ModuleProbe {
  attribute: string[];
  name: string;
  /** The number of modules, if this is a whole set. */
  count?: number;
  /** The paths of its further options, which another list has. */
  excluded?: string[];
}

export interface PlannedList extends Module {
  idPrefix: string;
}

/** The lists of one chapter. Systems whose modules have the very same options share one. */
export interface SystemLists {
  systems: [System, ...System[]];
  lists: PlannedList[];
}

export interface OptionPlan {
  chapters: SystemLists[];
  /** Modules that declare no options, and those that do not evaluate. */
  leftOut: Module[];
}

/** Evaluates an output, and gives a result for each of its members. */
export type Probe = (output: ModuleOutput) => Promise<ModuleProbe[]>;

/** With more modules than this, the whole set becomes one list, which also picks up modules that are added later. */
const MOST_LISTS = 8;

export const pathOf = ({ attribute }: { attribute: string[] }): string => attribute.map(nixName).join(".");

/** Plans a chapter for each system. `inputPrefix` comes before every id. */
export async function planOptions(systems: System[], probe: Probe, inputPrefix = ""): Promise<OptionPlan> {
  const plan: OptionPlan = { chapters: [], leftOut: [] };
  const byOptions = new Map<string, SystemLists>();
  for (const system of systems) {
    const modules = await modulesOf(system, probe);
    const kept = worthListing(modules);
    const fewer = kept.length > MOST_LISTS ? (asOneSet(modules) ?? withoutRepeats(modules)) : undefined;
    plan.leftOut.push(...modules.filter(({ options }) => options.size === 0));
    if (kept.length === 0) continue;
    const key = JSON.stringify(kept.map(({ fingerprint }) => fingerprint).sort());
    const twin = byOptions.get(key);
    twin?.systems.push(system);
    if (twin) continue;
    const idPrefix = inputPrefix + (plan.chapters.length === 0 ? "opt-" : `${system.key}-opt-`);
    const chapter: SystemLists = { systems: [system], lists: withPrefixes(fewer ?? kept, idPrefix) };
    plan.chapters.push(chapter);
    byOptions.set(key, chapter);
  }
  return plan;
}

/** A system's modules, with `default` first. */
async function modulesOf({ outputs }: System, probe: Probe): Promise<Module[]> {
  const modules = new Map<string, Module>();
  // A set that has been retired for another name throws.
  const usable = outputs.some(({ failure }) => !failure) ? outputs.filter(({ failure }) => !failure) : outputs;
  for (const output of usable) {
    const { attribute, members } = output;
    const names = members ?? [attribute.at(-1) as string];
    // homeManagerModules is often homeModules with a warning around each member.
    if (names.every((name) => modules.has(name))) continue;
    for (const [index, result] of (await probe(output)).entries()) {
      const name = names[index] as string;
      if (!modules.has(name))
        modules.set(name, { ...result, name, attribute: members ? [...attribute, name] : attribute });
    }
  }
  const isDefault = ({ name }: Module): number => Number(name === "default");
  const sorted = [...modules.values()].sort((a, b) => isDefault(b) - isDefault(a));
  const [first, ...others] = sorted;
  const alias = others.find(({ fingerprint, name }) => fingerprint === first?.fingerprint && !name.endsWith("Module"));
  if (first?.name === "default" && first.options.size > 0 && alias) first.name = alias.name;
  return sorted;
}

/** Replaces the members of the first module's set by that set as a whole, if all of them evaluate. */
function asOneSet(modules: Module[]): Module[] | undefined {
  const attribute = modules[0]?.attribute.slice(0, -1) ?? [];
  const members = modules.filter((module) => module.attribute.slice(0, -1).join() === attribute.join());
  if (members.some(({ fault }) => fault)) return undefined;
  const whole: Module = {
    attribute,
    name: pathOf({ attribute }),
    count: members.length,
    options: new Set(members.flatMap(({ options }) => [...options])),
  };
  return worthListing([whole, ...modules.filter((module) => !members.includes(module))]);
}

/** Leaves each option to the smallest module that has it, since the larger ones import that. */
function withoutRepeats(modules: Module[]): Module[] {
  const listed = new Set<string>();
  const trimmed = new Map<Module, Module>();
  for (const module of modules.toSorted((a, b) => a.options.size - b.options.size)) {
    const own = [...module.options].filter((name) => !listed.has(name));
    if (own.length === 0) continue;
    const needed = new Set(own.flatMap(pathsTo));
    const excludedPath = (name: string): string | undefined => pathsTo(name).find((path) => !needed.has(path));
    const options = new Set([...module.options].filter((name) => !excludedPath(name)));
    const excluded = new Set([...module.options].flatMap((name) => excludedPath(name) ?? []));
    trimmed.set(module, { ...module, options, excluded: [...excluded] });
    for (const name of own) listed.add(name);
  }
  return modules.flatMap((module) => trimmed.get(module) ?? []);
}

/** For `a.b.c`, that is `a`, `a.b` and `a.b.c`. */
const pathsTo = (name: string): string[] => splitName(name).map((_, at, parts) => joinName(parts.slice(0, at + 1)));

/** The modules that have an option which no larger one has, since `default` often imports all the others. */
function worthListing(modules: Module[]): Module[] {
  const listed = new Set<string>();
  const kept = modules
    .toSorted((a, b) => b.options.size - a.options.size)
    .filter(({ options }) => {
      const { size } = listed;
      for (const name of options) listed.add(name);
      return listed.size > size;
    });
  return modules.filter((module) => kept.includes(module));
}

/** Gives each list an id prefix. Lists only get the `shared` one if they have no option in common. */
function withPrefixes(modules: Module[], shared: string): PlannedList[] {
  const stems = new UniqueNames(isSystemKey);
  const taken = new Set<string>();
  return modules.map((module) => {
    const clashes = [...module.options].some((name) => taken.has(name));
    if (!clashes) for (const name of module.options) taken.add(name);
    return { ...module, idPrefix: clashes ? `${stems.claim(safeStem(module.name))}-${shared}` : shared };
  });
}
