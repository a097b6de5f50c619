// Many projects' users write the options below something else: a host's name, `programs.nixvim`, or in a function's argument.
import { splitName } from "../../../core/model/name-tree.js";
import { type Item, isGroup, isSymbol } from "../../../nix/groups.js";
import { type Assignment, type Fragment, type Part, setOf, termsIn, type Value, valueIn } from "./fragment.js";

/** A place where a listing may start to set options: each binding, and each tail of a dotted name. */
export interface Spot {
  /** The function whose argument holds it. */
  call?: string;
  /** The names that lead to it, from that argument or the outermost set. */
  way: Part[];
  assignment: Assignment;
}

/** All the spots of a listing, outer ones first. */
export function spotsIn({ value, items }: Fragment): Spot[] {
  const spots: Spot[] = [];
  const seen = new Set<Value>();
  const add = (value: Value, way: Part[], call?: string): void => {
    if (seen.has(value)) return;
    seen.add(value);
    if (value.type === "several") for (const one of value.values) add(one, way, call);
    else if (value.type === "list") for (const one of value.items ?? []) add(one, way, call);
    else if (value.type === "set")
      for (const { path, value: inner } of value.settings) {
        for (const at of path.keys())
          spots.push({ call, way: [...way, ...path.slice(0, at)], assignment: { path: path.slice(at), value: inner } });
        add(inner, [...way, ...path], call);
      }
  };
  const visit = (items: Item[], isList = false): void => {
    for (const [callee = [], ...rest] of isList ? [] : callsIn(items))
      for (const argument of rest) add(valueIn(argument), [], callee.at(-1)?.text);
    for (const item of items) {
      if (isGroup(item, "{") || isGroup(item, "let")) add(setOf(item), []);
      if (item.type === "group") visit(item.items, item.text === "[");
    }
  };
  add(value, []);
  visit(items);
  return spots;
}

/** The terms of each function call among some items. */
function callsIn(items: Item[]): Item[][][] {
  const runs: Item[][] = [[]];
  for (const item of items) {
    const ends =
      (item.type === "symbol" || item.type === "keyword" || isGroup(item, "let")) &&
      !isSymbol(item, ".") &&
      !isSymbol(item, "rec");
    if (ends) runs.push([]);
    else runs.at(-1)?.push(item);
  }
  return runs.map(termsIn).filter((terms) => terms.length > 1 && terms[0]?.at(-1)?.type === "name");
}

/** What a listing sets at the places that `mounted-at` names, as one set. */
export function mountedIn(spots: Spot[], mounts: readonly string[]): Value {
  const tests = mounts.map((mount): ((spot: Spot) => boolean) => {
    if (mount.endsWith("()")) return ({ call, way }) => way.length === 0 && `${call}()` === mount;
    const names = splitName(mount);
    return ({ way }) =>
      way.length >= names.length && names.every((name, at) => name === "*" || name === way.at(at - names.length)?.name);
  });
  const mounted = spots.filter((spot) => tests.some((isAt) => isAt(spot)));
  return { type: "set", settings: mounted.map(({ assignment }) => assignment) };
}

/** The fewest `mounted-at` places that take in all these spots. Names that differ in one position become a `*`. */
export function mountsFor(spots: Spot[]): string[] {
  const calls = spots.flatMap(({ call, way }) => (way.length === 0 && call ? [`${call}()`] : []));
  const paths: string[][] = [];
  for (const { way } of spots.filter(({ way }) => way.length > 0)) {
    const names = way.map(({ name = "" }) => (/^[\w'-]+$/.test(name) ? name : "*"));
    const differences = (other: string[]): number[] =>
      [...names.keys()].filter((at) => other[at] !== "*" && other[at] !== names[at]);
    const alike = paths.find((other) => other.length === names.length && differences(other).length <= 1);
    if (alike) for (const at of differences(alike)) alike[at] = "*";
    else paths.push(names);
  }
  // A path matches wherever it starts, so what stands before it in some listings is of no use.
  const written = paths.map((names) => names.join(".").replace(/^(\*\.)+/, ""));
  const isImplied = (path: string): boolean =>
    written.some((other) => other !== path && (other === "*" || path.endsWith(`.${other}`)));
  return [...new Set([...written.filter((path) => !isImplied(path)), ...calls])];
}
