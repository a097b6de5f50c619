// Compares the types of options by the values that they accept. What is not understood accepts only itself.
import { LIMITS } from "../../../core/common/limits.js";
import { alternativesIn, type OptionType, parseType } from "../../../core/options/types.js";
import { plainType } from "./wording.js";

/** The alternatives of a type. An option without a type takes anything. */
export const readType = (description = "anything"): OptionType[] => expanded(parseType(description.trim()));

/** A type's alternatives, with each named type and each open submodule replaced by what it takes. */
function expanded(type: OptionType, depth = 0): OptionType[] {
  return alternativesIn(type).flatMap((one): OptionType[] => {
    if (one.text === "open submodule") return [{ kind: "unknown", text: one.text }];
    const freeForm = one.kind === "submodule" ? /^open submodule of (.*)$/s.exec(one.text)?.[1] : undefined;
    const meaning = one.kind === "unknown" ? one.meaning : freeForm;
    if (meaning === undefined) return [one];
    return depth > LIMITS.nesting ? [{ kind: "unknown", text: one.text }] : expanded(parseType(meaning), depth + 1);
  });
}

export function isEquivalent(before: string | undefined, after: string | undefined): boolean {
  if (before === after || (before && after && plainType(before) === plainType(after))) return true;
  const [old, now] = [readType(before), readType(after)];
  return acceptsAll(now, old) && acceptsAll(old, now);
}

/**
 * Whether `now` surely accepts every value that `old` does. `assumed` has the comparisons that are under way, which
 * recursive types such as JSON come back to.
 */
export function acceptsAll(now: OptionType[], old: OptionType[], assumed: string[] = []): boolean {
  return old.flatMap(singleValues).every((one) => now.some((other) => accepts(other, one, assumed)));
}

const MOST_LISTED_INTEGERS = 256;

/** Splits a type of few values into those, since each may be accepted by another alternative. */
function singleValues(type: OptionType): OptionType[] {
  const each = (choices: string[]): OptionType[] => choices.map((text) => ({ kind: "enum", text, choices: [text] }));
  if (type.kind === "null") return each(["<null>"]);
  if (type.kind === "boolean") return each(["true", "false"]);
  if (type.kind === "enum") return each(type.choices);
  if (type.kind !== "integer" || type.max - type.min >= MOST_LISTED_INTEGERS) return [type];
  return each(Array.from({ length: type.max - type.min + 1 }, (_, index) => String(type.min + index)));
}

function accepts(now: OptionType, old: OptionType, assumed: string[]): boolean {
  if (now.text === "anything" || now.text === old.text) return true;
  if (old.kind === "enum") return acceptsValue(now, old.text);
  if (plainType(now.text) === plainType(old.text)) return true;
  switch (now.kind) {
    case "integer":
      return old.kind === "integer" && now.min <= old.min && old.max <= now.max;
    case "string":
      // Strings that are concatenated may be defined several times, which a plain string may not.
      if (old.kind !== "string" || isConcatenated(old)) return false;
      return isAnyString(now) || (old.text === "single-line string" && now.text.endsWith(old.text));
    case "path":
      if (old.kind === "package") return /^(absolute )?path( in the Nix store)?$/.test(now.text);
      return old.kind === "path" && !old.text.startsWith("relative") && /^(absolute )?path$/.test(now.text);
    case "list":
    case "set": {
      // The options inside a submodule are compared by themselves.
      if (old.kind === "submodule") return now.kind === "set";
      if (old.kind !== now.kind || (now.text.startsWith("non-empty") && !old.text.startsWith("non-empty")))
        return false;
      const key = `${now.text}\0${old.text}`;
      return assumed.includes(key) || acceptsAll(expanded(now.element), expanded(old.element), [...assumed, key]);
    }
    default:
      return false;
  }
}

const isConcatenated = ({ text }: OptionType): boolean => text.startsWith("strings concatenated");
const isAnyString = (type: OptionType): boolean => type.text === "string" || isConcatenated(type);

/** Whether a type accepts one choice of an enum. */
function acceptsValue(type: OptionType, value: string): boolean {
  switch (type.kind) {
    case "enum":
      return type.choices.includes(value);
    case "null":
      return value === "<null>";
    case "boolean":
      return value === "true" || value === "false";
    case "integer":
      return Number(value) >= type.min && Number(value) <= type.max;
    case "string":
      return value.startsWith('"') && (isAnyString(type) || (!type.text.includes("pattern") && /^"\S+"$/.test(value)));
    default:
      return false;
  }
}

/** What a type accepts under a path of names, apart from declared options. Empty if nothing can be set there. */
export function typeInside(type: OptionType[], path: string[]): OptionType[] {
  return path.reduce((outer, name) => {
    const inner = outer.flatMap((one): OptionType[] => {
      if (one.kind === "unknown") return [one.text === "anything" ? one : { kind: "unknown", text: "unknown member" }];
      return one.kind === (name === "*" ? "list" : "set") && "element" in one ? expanded(one.element) : [];
    });
    return [...new Map(inner.map((one) => [one.text, one])).values()];
  }, type);
}
