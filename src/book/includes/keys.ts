import type { Diagnostics } from "../../diagnostics/collector.js";
import type { Origin } from "../../diagnostics/origin.js";
import { chooseFrom, nearest } from "../../diagnostics/suggest.js";
import { type Include, isOneOf, type Range } from "../../tree/nodes.js";

export interface KeyValue {
  value: string;
  at: Range;
}

export type Keys<Required extends string, Optional extends string> = Record<Required, KeyValue> &
  Partial<Record<Optional, KeyValue>>;

/** Reads the `key: value` lines of an include block. Undefined if one that is required is missing. */
export function readKeys<Required extends string, Optional extends string>(
  { words, lines, at }: Include,
  known: { required: readonly Required[]; optional: readonly Optional[] },
  origin: Origin,
  diagnostics: Diagnostics,
): Keys<Required, Optional> | undefined {
  const names = [...known.required, ...known.optional];
  const found: Partial<Record<Required | Optional, KeyValue>> = {};
  const mistyped = new Set<string | undefined>();
  const refuse = (message: string, where: Range, hint: string): void =>
    diagnostics.report("invalid-include", message, origin.locate(where), hint);
  if (words.length > 1)
    refuse(`"${words[1]}" means nothing after ${words[0]}`, at, "put it on the block that includes this file");
  for (const line of lines) {
    const [, key, value = ""] = /^([\w-]+)\s*:(.*)$/.exec(line.text) ?? [];
    if (key === undefined) refuse('this line is not "key: value"', line.at, `write it as in "source: ${line.text}"`);
    else if (!isOneOf(names, key)) {
      mistyped.add(nearest(key, names));
      refuse(`an include of ${words[0]} has no key "${key}"`, line.at, chooseFrom(key, names));
    } else if (found[key]) refuse(`"${key}" is given twice`, line.at, "remove one of the two lines");
    else found[key] = { value: value.trim(), at: line.at };
  }
  const missing = known.required.filter((key) => !found[key]?.value);
  for (const key of missing.filter((key) => !mistyped.has(key))) {
    refuse(`this include of ${words[0]} has no "${key}"`, at, `add a line "${key}: …"`);
  }
  return missing.length === 0 ? (found as Keys<Required, Optional>) : undefined;
}
