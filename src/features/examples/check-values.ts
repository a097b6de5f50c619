// Reports the values that an option's type cannot take, in listings and in the option's own example.
import { memoize } from "../../core/common/memoize.js";
import { shortened } from "../../core/common/strings.js";
import type { Diagnostics } from "../../core/diagnostics/collector.js";
import type { Range } from "../../core/diagnostics/lines.js";
import type { Place } from "../../core/diagnostics/origin.js";
import { nearest } from "../../core/diagnostics/suggest.js";
import type { Manual } from "../../core/model/manual.js";
import { joinName } from "../../core/model/name-tree.js";
import type { Option } from "../../core/model/option.js";
import { alternativesIn, type OptionType, parseType } from "../../core/options/types.js";
import { lexNix } from "../../nix/lexer.js";
import { parseNix } from "../../nix/parser.js";
import { parseListing, type Value } from "./listings/fragment.js";
import { ownOptions } from "./own-options.js";
import { type Mismatch, mismatchIn } from "./type-mismatch.js";
import type { Usage } from "./usage.js";

const MOST_CHOICES_SHOWN = 12;

function hintAbout({ value, type }: Mismatch): string {
  const text = (value.type !== "set" && value.text) || "";
  const alternatives = alternativesIn(type);
  const choices = alternatives.flatMap((one) => (one.kind === "enum" ? one.choices : []));
  const fits = (other: Value): boolean => !mismatchIn(other, type);
  const at = { offset: 0, length: 0 };
  const similar = nearest(`"${text}"`, choices);
  const unquoted = /^-?\d+$/.test(text) ? "integer" : /^(true|false)$/.test(text) ? "boolean" : undefined;
  if (value.type === "string" && unquoted && fits({ ...value, type: unquoted })) return "leave out the quotes";
  if (value.type === "null") return "give it a value of that type, or leave the option out";
  if (similar) return `did you mean ${similar}?`;
  if (choices.length > 0 && choices.length <= MOST_CHOICES_SHOWN) return `use one of: ${choices.join(", ")}`;
  if (type.kind === "boolean") return "write true or false";
  if (fits({ ...at, type: "list", items: [value] })) return "put it in a list, with [ and ]";
  if (value.type === "list" && value.items?.length === 1 && value.items.every(fits)) return "leave out its [ and ]";
  if (text && fits({ ...at, type: "string", text })) return "put it in quotes";
  return "give it a value of that type";
}

function described({ value }: Mismatch): string {
  if (value.type === "set" || value.text === undefined) return `a ${value.type}`;
  if (value.type === "path") return `the path ${shortened(value.text, 60)}`;
  return value.type === "string" ? `the string "${shortened(value.text, 60)}"` : value.text;
}

function messageAbout({ name }: Option, mismatch: Mismatch): string {
  const { path, type } = mismatch;
  const isElement = path.at(-1) === "*";
  const whole = [name, ...(isElement ? path.slice(0, -1) : path).map((part) => joinName([part]))].join(".");
  const subject = isElement ? `an element of ${whole} cannot be` : `${whole} cannot take`;
  return `${subject} ${described(mismatch)}: its type is ${shortened(type.text, 200)}`;
}

const mismatchesIn = memoize((given: Usage["given"]): { option: Option; mismatch: Mismatch }[] =>
  given.flatMap(({ option, value }) => {
    const mismatch = mismatchIn(value, parseType(option.type ?? ""));
    return mismatch ? { option, mismatch } : [];
  }),
);

/** Checks the values that a listing gives to options. */
export function checkValues(given: Usage["given"], placeOf: (at: Range) => Place, diagnostics: Diagnostics): void {
  for (const { option, mismatch } of mismatchesIn(given))
    diagnostics.report("wrong-type", messageAbout(option, mismatch), placeOf(mismatch.at), hintAbout(mismatch));
}

/** Holds the `example` of each option to its type. Returns the number of those whose type is understood. */
export function checkOwnExamples(
  manual: Manual,
  isTested: (file: string) => boolean,
  diagnostics: Diagnostics,
): number {
  let count = 0;
  const find = ({ example, type, loc }: Option): Mismatch | undefined => {
    const parsed = typeof example === "string" && type ? parseType(type) : undefined;
    if (!parsed || parsed.kind === "unknown") return undefined;
    count++;
    return mismatchInExample(String(example), parsed, loc);
  };
  for (const { option, list, found } of ownOptions(manual, isTested, find)) {
    const place = list.placeOf(option, { field: "example", at: found.at });
    const message = `the example does not fit, since ${messageAbout(option, found)}`;
    const isCode = /^(''|")\s*([[{]|with )/.test(String(option.example));
    const hint = isCode ? "this string holds Nix code, so wrap it in lib.literalExpression" : hintAbout(found);
    diagnostics.report("wrong-type", message, place, hint);
  }
  return count;
}

function mismatchInExample(example: string, parsed: OptionType, loc: string[]): Mismatch | undefined {
  const { value } = parseListing(lexNix(example));
  const mismatch = mismatchIn(value, parsed);
  // Some examples are no value: they are prose or fragments, show the whole assignment, or list alternatives.
  const items = value.type === "list" ? (value.items ?? []) : [];
  const areAlternatives = items.length > 1 && items.every((item) => !mismatchIn(item, parsed));
  return !mismatch || areAlternatives || "code" in parseNix(example) || assigns(value, loc) ? undefined : mismatch;
}

/** Whether a value sets the option by its name, or starts where the option's path does. */
function assigns(value: Value, loc: string[]): boolean {
  if (value.type === "several") return value.values.some((one) => assigns(one, loc));
  if (value.type !== "set") return false;
  const last = loc.slice(-1);
  return value.settings.some(
    ({ path, value: inner }) =>
      path[0]?.name === loc[0] || path.some(({ name }) => name === last[0]) || assigns(inner, last),
  );
}
