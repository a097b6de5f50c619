// Reads the module system's descriptions of types, such as "null or (list of string)".
import { LIMITS } from "../common/limits.js";

/**
 * What a type accepts. `text` is the part of the description that says so. An unknown type has a `meaning` if it can be
 * described in simpler types, which is enough to compare it with another.
 */
export type OptionType = { text: string } & (
  | { kind: "unknown"; meaning?: string }
  | { kind: "null" | "boolean" | "string" | "path" | "package" | "float" | "submodule" }
  | { kind: "integer"; min: number; max: number }
  /** The choices are as Nix writes them, so strings have their quotes. */
  | { kind: "enum"; choices: string[] }
  | { kind: "list" | "set"; element: OptionType }
  | { kind: "either"; alternatives: OptionType[] }
);

/**
 * A quoted string. The lookbehind keeps each escaped quote from starting a scan to the end, which would be quadratic.
 */
const QUOTED = /(?<!\\)"(?:[^"\\]|\\.)*"/g;
const MARKS = new RegExp(`${QUOTED.source}|[()]|,? or `, "g");

const SIMPLE = [
  ["null", /^null$/],
  ["boolean", /^boolean$/],
  ["string", /^((non-empty|single-line|\(optionally newline-terminated\) single-line) )?string$/],
  ["string", /^strings concatenated with "[^"]*"$|^string matching the pattern /],
  ["path", /^(absolute |relative )?path( (not )?in the Nix store)?$/],
  ["package", /^package$/],
  ["float", /^floating point number$/],
  ["submodule", /^submodule$|^open submodule($| of )/],
] as const;
const INTEGER =
  /^(\d+ bit )?((un)?signed|positive) integer(, meaning [>=0]+|; between .*)?$|^integer between \S+ and \S+ \(both inclusive\)$/;
const LIST = /^(?:non-empty \(list of (.*)\)|list of (.*))$/s;
const SET = /^(?:lazy )?attribute set(?:$| of (.*)$)/s;

const ATOM = "null or boolean or signed integer or floating point number or string";
const DATA = "boolean or signed integer or floating point number or string or path";

/** The types that Nixpkgs names instead of describing them, each with a replacement that describes it. */
const MEANINGS = [
  [/^(unspecified|raw) value$/, "anything"],
  [/^(JSON|YAML( 1\.\d)?) value$/, `null or ${DATA} or (list of (JSON value)) or attribute set of (JSON value)`],
  [/^TOML value$/, `${DATA} or (list of (TOML value)) or attribute set of (TOML value)`],
  [/^(INI )?atom \(null, bool, int, float or string\)$/, ATOM],
  [/^section of an INI file \(attrs of (.*)\)$/s, "attribute set of ($1)"],
  [/^a list of them for duplicate keys$/, `list of (${ATOM})`],
  [/^a non-empty list of them$/, `non-empty (list of (${ATOM}))`],
  [/^attribute-tagged union( with choices: .*)?$/s, "submodule"],
  [/^(.*) convertible to it$/s, "$1"],
] as const;

function unknownType(text: string): OptionType {
  const named = MEANINGS.find(([pattern]) => pattern.test(text));
  return { kind: "unknown", text, meaning: named && text.replace(named[0], named[1]) };
}

/** Reads a description. Each part that is not understood is `unknown`. */
export const parseType = (description: string): OptionType => typeOf(description, 0);

function typeOf(text: string, depth: number): OptionType {
  const parts = depth > LIMITS.nesting ? undefined : alternativesOf(text);
  // Older releases write `list of a or b` for a list of either, and `coercedTo` does not bracket its two types.
  const isAmbiguous = (part: string): boolean => /^(list|(lazy )?attribute set) of /.test(part);
  if (!parts || parts.slice(0, -1).some(isAmbiguous) || text.endsWith(" convertible to it")) return unknownType(text);
  const inner = (part: string): OptionType => typeOf(part, depth + 1);
  if (parts.length > 1) return { kind: "either", text, alternatives: parts.map(inner) };
  if (text.startsWith("(") && text.endsWith(")")) return inner(text.slice(1, -1));
  const [list, set] = [LIST.exec(text), SET.exec(text)];
  if (list) return { kind: "list", text, element: inner(list.slice(1).join("")) };
  if (set) return { kind: "set", text, element: inner(set[1] ?? "anything") };
  if (INTEGER.test(text)) return { kind: "integer", text, ...boundsOf(text) };
  const choices = choicesOf(text);
  if (choices) return { kind: "enum", text, choices };
  const kind = SIMPLE.find(([, pattern]) => pattern.test(text))?.[0];
  return kind ? { kind, text } : unknownType(text);
}

/** Splits a type at each top-level "or". Undefined if its brackets are unbalanced or nest too deeply. */
function alternativesOf(type: string): string[] | undefined {
  const alternatives: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: mark, index } of type.matchAll(MARKS)) {
    if (mark === "(" || mark === ")") depth += mark === "(" ? 1 : -1;
    else if (depth === 0 && !mark.startsWith('"')) {
      alternatives.push(type.slice(start, index));
      start = index + mark.length;
    }
    if (depth < 0 || depth > LIMITS.nesting) return undefined;
  }
  return depth === 0 ? [...alternatives, type.slice(start)] : undefined;
}

function boundsOf(type: string): { min: number; max: number } {
  const [, low, high] = /between (-?\d+) and (-?\d+)/.exec(type) ?? [];
  if (low !== undefined) return { min: Number(low), max: Number(high) };
  return { min: type.startsWith("positive") ? 1 : type.includes("unsigned") ? 0 : -Infinity, max: Infinity };
}

function choicesOf(type: string): string[] | undefined {
  const listed = /^one of (.*)$|^value (.*) \(singular enum\)$/s.exec(type)?.slice(1).join("");
  const isPlain = listed !== undefined && /^(("|-?\d+|true|false|<null>)(, |$))+$/.test(listed.replace(QUOTED, '"'));
  return isPlain ? (listed.match(/"(?:[^"\\]|\\.)*"|[^, ]+/g) ?? []) : undefined;
}

/** The types of which a value must have one, without nested alternatives. */
export const alternativesIn = (type: OptionType): OptionType[] =>
  type.kind === "either" ? type.alternatives.flatMap(alternativesIn) : [type];
