import { isOneOf } from "../common/strings.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { rangeOf } from "../diagnostics/lines.js";
import type { Origin, Request } from "../diagnostics/origin.js";
import { chooseFrom, nearest } from "../diagnostics/suggest.js";
import type { Include, IncludeLine } from "../model/nodes.js";

export interface KeyValue {
  value: string;
  request: Request;
}

export type Keys<Required extends string, Optional extends string> = Record<Required, KeyValue> &
  Partial<Record<Optional, KeyValue>>;

/** Reads the `key: value` lines of an include block. Undefined if one that is required is missing. */
export function readKeys<Required extends string, Optional extends string>(
  block: Include,
  known: { required: readonly Required[]; optional: readonly Optional[] },
  origin: Origin,
  diagnostics: Diagnostics,
): Keys<Required, Optional> | undefined {
  const names = [...known.required, ...known.optional];
  const found: Partial<Record<Required | Optional, KeyValue>> = {};
  const mistyped = new Set<string | undefined>();
  const { words, lines } = block;
  const refuse = (message: string, where: Include | IncludeLine, hint: string): void =>
    diagnostics.report("invalid-include", message, origin.locate(rangeOf(where)), hint);
  if (words.length > 1)
    refuse(`"${words[1]}" means nothing after ${words[0]}`, block, "put it on the block that includes this file");
  for (const line of lines) {
    const [, key, value = ""] = /^([\w-]+)\s*:(.*)$/.exec(line.text) ?? [];
    if (key === undefined) refuse('this line is not "key: value"', line, `write it as in "source: ${line.text}"`);
    else if (!isOneOf(names, key)) {
      mistyped.add(nearest(key, names));
      refuse(`an include of ${words[0]} has no key "${key}"`, line, chooseFrom(key, names));
    } else if (found[key]) refuse(`"${key}" is given twice`, line, "remove one of the two lines");
    else found[key] = { value: value.trim(), request: () => origin.locate(rangeOf(line)) };
  }
  const missing = known.required.filter((key) => !found[key]?.value);
  for (const key of missing.filter((key) => !mistyped.has(key))) {
    refuse(`this include of ${words[0]} has no "${key}"`, block, `add a line "${key}: …"`);
  }
  return missing.length === 0 ? (found as Keys<Required, Optional>) : undefined;
}
