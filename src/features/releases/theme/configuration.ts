// Finds the modules that a pasted configuration uses. It may be any fragment of Nix, so nothing here fails.

import { groupTokens, type Item, isSymbol } from "../../../nix/groups.js";
import { lexNix } from "../../../nix/lexer.js";

/** The names under which a whole configuration starts, as in a module, a container, a specialisation or a flake. */
const ROOTS = new Set(["config", "configuration", "imports", "modules"]);

/** A part of a name. One that is computed is `*`. */
function partOf(item: Item | undefined): string {
  if (item?.type === "name") return item.text;
  const [only, ...others] = item?.type === "group" && item.text === '"' ? item.items : [];
  return only?.type === "string" && others.length === 0 ? only.text : "*";
}

function pathBefore(items: Item[], end: number): string[] {
  const path = [partOf(items[end - 1])];
  for (let at = end - 2; isSymbol(items[at], "."); at -= 2) path.unshift(partOf(items[at - 1]));
  return path;
}

/** The paths that are given a value, through any function, list or condition. A `let` binding may hold a module. */
function pathsIn(items: Item[], prefix: string[], isLet = false): string[][] {
  const paths: string[][] = [];
  let [path, isInherit] = [prefix, false];
  for (const [at, item] of items.entries()) {
    if (isSymbol(item, "=")) {
      path = isLet ? [] : [...prefix, ...pathBefore(items, at)];
      paths.push(path);
    } else if (isSymbol(item, "inherit") || isSymbol(item, ";")) isInherit = item.text === "inherit" && !isLet;
    else if (isInherit && item.type === "name") paths.push([...prefix, item.text]);
    else if (item.type === "group" && item.text !== '"' && item.text !== "''")
      for (const inner of pathsIn(item.items, path, item.text === "let")) paths.push(inner);
  }
  return paths;
}

/** A path's module is its first two parts, so that the defaults that a configuration relies on count too. */
export function modulesIn(source: string): string[][] {
  const paths = pathsIn(groupTokens(lexNix(source)), []).flatMap((path) => [
    path,
    ...path.flatMap((part, at) => (ROOTS.has(part) ? [path.slice(at + 1)] : [])),
  ]);
  const parents = new Set(paths.filter(({ length }) => length > 1).map(([first]) => first));
  return paths
    .filter((path) => path.length > 1 || (path.length === 1 && !parents.has(path[0])))
    .map((path) => path.slice(0, path[1] === "enable" ? 1 : 2));
}
