// Reports the values that an option's type cannot take.
import { memoize } from "../../core/common/memoize.js";
import type { Diagnostics } from "../../core/diagnostics/collector.js";
import type { Range } from "../../core/diagnostics/lines.js";
import type { Place } from "../../core/diagnostics/origin.js";
import { nearest } from "../../core/diagnostics/suggest.js";
import type { Option } from "../../core/model/option.js";
import { choicesIn, misfitIn } from "./types.js";
import type { GivenValue, Usage } from "./usage.js";

const MOST_CHOICES_SHOWN = 12;

function hintAboutValue({ type: kind, text = "" }: GivenValue, type: string): string {
  const choices = choicesIn(type);
  const similar = nearest(`"${text}"`, choices);
  if (similar) return `did you mean ${similar}?`;
  if (choices.length > 0 && choices.length <= MOST_CHOICES_SHOWN) return `use one of: ${choices.join(", ")}`;
  if (type === "boolean" && !/^(true|false)$/.test(text)) return "write true or false";
  if (kind !== "list" && /^(null or |\(|non-empty )*list of/.test(type)) return "put it in a list, with [ and ]";
  if (kind === "string" && /^(\d+|true|false)$/.test(text)) return "leave out the quotes";
  return "give it a value of that type";
}

const described = ({ type, text }: GivenValue): string =>
  text === undefined ? `a ${type}` : type === "string" ? `the string "${text.slice(0, 60)}"` : text;

const typeMismatchesIn = memoize(
  (given: Usage["given"]): { option: Option; misfit: { value: GivenValue; type: string } }[] =>
    given.flatMap(({ option, value }) => {
      const misfit = misfitIn(value, option.type ?? "");
      return misfit ? { option, misfit } : [];
    }),
);

/** Checks the values that a listing gives to options. */
export function checkValues(given: Usage["given"], placeOf: (at: Range) => Place, diagnostics: Diagnostics): void {
  for (const { option, misfit } of typeMismatchesIn(given)) {
    const message = `${option.name} cannot take ${described(misfit.value)}: its type is ${option.type?.slice(0, 200)}`;
    diagnostics.report("wrong-type", message, placeOf(misfit.value), hintAboutValue(misfit.value, misfit.type));
  }
}
