import { safeStem, UniqueNames } from "../../core/common/names.js";
import { nixName } from "../../nix/print.js";
import type { ProbeResult } from "../modules/index.js";
import type { FlakeOutput } from "./flake-text.js";
import { SYSTEMS, type System, singularOf } from "./systems.js";

/** A module, or a whole set of them. */
interface Module extends FlakeOutput, ProbeResult {
  name: string;
  /** The number of modules, if this is a whole set. */
  count?: number;
}

export interface List extends Module {
  idPrefix: string;
}

export interface Chapter {
  /** The chapter's systems. Systems with identical modules share one chapter. */
  systems: [System, ...System[]];
  lists: List[];
}

export interface Plan {
  chapters: Chapter[];
  leftOut: { module: Module; reason: string }[];
}

/** With more modules than this, the whole set becomes one list, which also picks up modules that are added later. */
const MOST_LISTS = 8;

export const pathOf = ({ attribute }: FlakeOutput): string => attribute.map(nixName).join(".");

/** Chooses the lists of options for a flake's outputs, so that no option is there twice under one id. */
export async function planChapters(
  outputs: FlakeOutput[],
  probe: (modules: FlakeOutput[]) => Promise<ProbeResult[]>,
): Promise<Plan> {
  const plan: Plan = { chapters: [], leftOut: [] };
  const byModules = new Map<string, Chapter>();
  for (const system of SYSTEMS) {
    const modules = modulesOf(system, outputs);
    const key = JSON.stringify(modules.map(({ identity }) => identity).sort());
    const twin = byModules.get(key);
    twin?.systems.push(system);
    if (twin) continue;
    const probes = await probe(modules);
    const tried = modules.map((module, index) => ({ ...module, ...probes[index] }));
    const leftOut: Plan["leftOut"] = [];
    const kept = worthListing(tried, leftOut);
    // A set can only be listed as a whole if all of it evaluates.
    const whole = kept.length > MOST_LISTS && !tried.some(({ failure }) => failure) ? asOneSet(tried) : undefined;
    if (!whole) plan.leftOut.push(...leftOut);
    const idPrefix = plan.chapters.length === 0 ? "opt-" : `${system.key}-opt-`;
    const lists = withPrefixes(whole ?? kept, idPrefix);
    if (lists.length === 0) continue;
    const chapter: Chapter = { systems: [system], lists };
    plan.chapters.push(chapter);
    byModules.set(key, chapter);
  }
  return plan;
}

/** A system's modules among a flake's outputs, without duplicates and with `default` first. */
function modulesOf({ sets }: System, outputs: FlakeOutput[]): Module[] {
  const under = (name: string, depth: number): FlakeOutput[] =>
    outputs.filter(({ attribute }) => attribute[0] === name && attribute.length === depth);
  const isDefault = ({ attribute }: FlakeOutput): boolean => attribute[1] === "default";
  const all = sets.flatMap((set) => under(set, 2));
  // homeManagerModules is often homeModules with a warning around each member.
  const isRepeat = (output: FlakeOutput, index: number): boolean =>
    !output.file && all.findIndex(({ attribute }) => attribute[1] === output.attribute[1]) < index;
  const members = all
    .filter((output, index) => !isRepeat(output, index))
    .sort((a, b) => Number(isDefault(b)) - Number(isDefault(a)));
  const distinct = new Map<string, Module>();
  for (const output of [...members, ...sets.flatMap((set) => under(singularOf(set), 1))]) {
    const name = output.attribute.at(-1) as string;
    const first = distinct.get(output.identity);
    if (!first) distinct.set(output.identity, { ...output, name });
    else if (first.name === "default" && output.attribute.length === 2) first.name = name;
  }
  // A computed set has no members in the flake's text, so it is listed as a whole.
  const [computed] = members.length === 0 ? sets.flatMap((set) => under(set, 1)) : [];
  return [...(computed ? [{ ...computed, name: pathOf(computed), file: undefined }] : []), ...distinct.values()];
}

/** Replaces the members of the first module's set by that set as a whole. */
function asOneSet(modules: Module[]): Module[] {
  const set = modules[0]?.attribute[0] as string;
  const members = modules.filter(({ attribute }) => attribute[0] === set);
  const isTried = members.every(({ options }) => options);
  const options = isTried ? new Set(members.flatMap((member) => [...(member.options ?? [])])) : undefined;
  const whole: Module = { attribute: [set], identity: set, name: set, count: members.length, options };
  return worthListing([whole, ...modules.filter((module) => !members.includes(module))], []);
}

function worthListing(modules: Module[], leftOut: Plan["leftOut"]): Module[] {
  const kept: Module[] = [];
  // Take the largest module first, since `default` often imports all the others.
  for (const module of modules.toSorted((a, b) => (b.options?.size ?? 0) - (a.options?.size ?? 0))) {
    const reason = reasonToLeaveOut(module, kept);
    if (reason) leftOut.push({ module, reason });
    else kept.push(module);
  }
  return modules.filter((module) => kept.includes(module));
}

function reasonToLeaveOut({ options, failure }: Module, kept: Module[]): string | undefined {
  if (failure) return failure;
  if (!options) return undefined;
  if (options.size === 0) return "no options";
  const superset = kept.find((other) => [...options].every((name) => other.options?.has(name)));
  return superset && `no options but those of ${pathOf(superset)}`;
}

/** Gives each list an id prefix. Lists only get the `shared` one if they are known to have no option in common. */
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
