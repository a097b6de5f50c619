// Finds the exported functions that could have a doc comment, and have none.

import type { Section } from "../../core/model/book.js";
import type { Step } from "../../nix/exports.js";
import type { Expression } from "../../nix/syntax.js";
import { behindLets } from "./library.js";
import type { Undocumented } from "./model.js";

/** A name that a library exports. */
export interface ExportedName {
  name: string;
  path: string[];
  steps: Step[];
  isDocumented: boolean;
  /** Set if Nix has said that it is a function, which the source does not show for a partial application. */
  isFunction?: boolean;
}

/** Notes on a block's section how to find its undocumented functions. */
export function noteUndocumented(section: Section, namesOf: () => ExportedName[]): void {
  section.undocumented = [...(section.undocumented ?? []), () => undocumentedAmong(namesOf())];
}

function resultOf(expression: Expression): Expression {
  const value = behindLets(expression);
  return value.type === "lambda" ? resultOf(value.body) : value;
}

function isOwnFunction({ name, path, isFunction }: ExportedName, { binding }: Step): boolean {
  const [value, result] = [behindLets(binding.value), resultOf(binding.value)];
  const callee = result.type === "call" && result.callee.type === "reference" ? result.callee.path : [];
  const isType = /\.types\./.test(name) || callee.includes("types") || callee.at(-1) === "mkOptionType";
  // A whole file that takes arguments and gives a set is a library.
  const isLibrary = binding.path.length === 0 && (result.type === "set" || result.type === "update");
  if (isType || isLibrary || path.some((part) => part.startsWith("_"))) return false;
  return value.type === "lambda" || (value.type === "call" && isFunction === true);
}

function undocumentedAmong(names: ExportedName[]): Undocumented[] {
  const documented = names.filter(({ isDocumented }) => isDocumented);
  const seen = new Set(documented.map(({ steps }) => steps.at(-1)?.binding));
  const parentOf = (name: string): string => name.slice(0, name.lastIndexOf("."));
  // The comment of a set covers its members, unless some have their own.
  const parents = new Set(documented.map(({ name }) => parentOf(name)));
  const wholes = documented.flatMap(({ name }) => (parents.has(name) ? [] : `${name}.`));
  return names
    .toSorted((a, b) => a.steps.length - b.steps.length)
    .flatMap((exported) => {
      const { name, steps } = exported;
      const step = steps.at(-1);
      if (!step || seen.has(step.binding) || !isOwnFunction(exported, step)) return [];
      if (wholes.some((whole) => name.startsWith(whole))) return [];
      const { binding, file } = step;
      seen.add(binding);
      return { name, place: file.origin.locate({ offset: binding.start, length: binding.path.join(".").length }) };
    });
}
