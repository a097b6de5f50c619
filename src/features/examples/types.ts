// Checks literals against the module system's type descriptions, such as "null or list of string".
import { LIMITS } from "../../core/common/limits.js";
import type { GivenValue } from "./usage.js";

/** Whether a type accepts a value. Undefined if the type is not understood. */
type Acceptance = boolean | undefined;

/**
 * A quoted string. The lookbehind keeps each escaped quote from starting a scan to the end, which would be quadratic.
 */
const QUOTED = /(?<!\\)"(?:[^"\\]|\\.)*"/g;

/** Splits a type at each top-level "or". Undefined if its brackets are unbalanced or nest too deeply. */
function alternativesOf(type: string): string[] | undefined {
  const alternatives: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: mark, index } of type.matchAll(/(?<!\\)"(?:[^"\\]|\\.)*"|[()]|,? or /g)) {
    if (mark === "(" || mark === ")") depth += mark === "(" ? 1 : -1;
    else if (depth === 0 && !mark.startsWith('"')) {
      alternatives.push(type.slice(start, index));
      start = index + mark.length;
    }
    if (depth < 0 || depth > LIMITS.nesting) return undefined;
  }
  return depth === 0 ? [...alternatives, type.slice(start)] : undefined;
}

const STRINGS =
  /^((non-empty|single-line|\(optionally newline-terminated\) single-line) )?string$|^strings concatenated with "[^"]*"$|^string matching the pattern /;
const PATHS = /^(absolute |relative )?path( (not )?in the Nix store)?$|^package$/;
const INTEGERS =
  /^(\d+ bit )?((un)?signed|positive) integer(, meaning [>=0]+|; between .*)?$|^integer between \S+ and \S+ \(both inclusive\)$/;
const SETS = /^(lazy )?attribute set($| of (\(.*\)|[\w ]+)$)|^(open )?submodule$/;

function takesNumber(type: string, text: string): boolean {
  const [, low, high] = /between (-?\d+) and (-?\d+)/.exec(type) ?? [];
  return low === undefined
    ? !(type.startsWith("positive") && Number(text) === 0)
    : Number(text) >= Number(low) && Number(text) <= Number(high);
}

/** The members of an enum, as Nix writes them. */
function choicesOf(type: string): string[] | undefined {
  const listed = /^one of (.*)$|^value (.*) \(singular enum\)$/s.exec(type)?.slice(1).join("");
  const isPlain = listed !== undefined && /^(("|-?\d+|true|false|<null>)(, |$))+$/.test(listed.replace(QUOTED, '"'));
  return isPlain ? (listed.match(/"(?:[^"\\]|\\.)*"|[^, ]+/g) ?? []) : undefined;
}

function takesAsOne(type: string, value: GivenValue): Acceptance {
  const choices = choicesOf(type);
  if (choices && value.type === "string") return value.text === undefined || choices.includes(`"${value.text}"`);
  if (choices) return choices.includes(value.text ?? "");
  if (type === "null" || (SETS.test(type) && !type.includes("convertible"))) return false;
  if (type === "boolean") return value.type === "boolean";
  if (STRINGS.test(type) || PATHS.test(type)) return value.type === "string";
  if (INTEGERS.test(type)) return value.type === "integer" && takesNumber(type, value.text ?? "");
  if (type === "floating point number") return value.type === "float";
  return undefined;
}

/**
 * The literal, or the list item in it, that a type rejects, together with the rejecting type. Undefined if it may fit.
 */
export function misfitIn(value: GivenValue, type: string): { value: GivenValue; type: string } | undefined {
  // A placeholder such as `"<your port>"` is not checked.
  if (/^<.*>$|\.\.\.|…/.test(value.text ?? "") || type.includes("convertible to it")) return undefined;
  const alternatives = alternativesOf(type);
  if (!alternatives) return undefined;
  let inner: ReturnType<typeof misfitIn>;
  for (const [index, one] of alternatives.entries()) {
    const bracketed = /^\((.*)\)$/s.exec(one)?.[1];
    const itemType = /^(?:non-empty \(list of (.*)\)|list of (.*))$/s.exec(one)?.slice(1).join("");
    if (bracketed === undefined && itemType === undefined) {
      if (takesAsOne(one, value) !== false) return undefined;
    } else if (bracketed !== undefined || value.type === "list") {
      // Older releases write `list of a or b` for a list of either.
      if (bracketed === undefined && index < alternatives.length - 1) return undefined;
      const literals = (value.items ?? []).filter((item): item is GivenValue => "offset" in item);
      const misfit = bracketed
        ? misfitIn(value, bracketed)
        : literals.map((item) => misfitIn(item, itemType ?? "")).find(Boolean);
      if (!misfit) return undefined;
      if (misfit.value !== value) inner = misfit;
    }
  }
  return inner ?? { value, type };
}

/** The values of all the enums among a type's alternatives. */
export const choicesIn = (type: string): string[] =>
  (alternativesOf(type.replace(/^\((.*)\)$/s, "$1")) ?? []).flatMap((one) => choicesOf(one) ?? []);
