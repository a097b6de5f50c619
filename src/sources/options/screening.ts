import { isRecord } from "../../common/collections.js";
import { LIMITS } from "../../common/limits.js";
import { repeatedKeys } from "../../syntax/json.js";
import type { OptionFault } from "./list.js";
import type { Members } from "./members.js";

/** What a value that nests too deeply is shown as, when that is stepped over. */
const STAND_IN = { _type: "literalExpression", text: "«too deeply nested»" };

const isDeeperThan = (value: unknown, levels: number): boolean =>
  typeof value === "object" &&
  value !== null &&
  (levels === 0 || Object.values(value).some((inner) => isDeeperThan(inner, levels - 1)));

/** Finds repeated keys, and takes out the values that nest too deeply for anything to walk. */
export function screen(json: unknown, text: string, { members, hasRepeats }: Members): OptionFault[] {
  const faults: OptionFault[] = [];
  let mayRepeat = hasRepeats;
  for (const [key, { fieldCount, depth }] of members) {
    const fields = (json as Record<string, unknown>)[key];
    if (!isRecord(fields)) continue;
    const names = Object.keys(fields);
    mayRepeat ||= names.length < fieldCount;
    for (const field of depth > LIMITS.nesting ? names : []) {
      if (!isDeeperThan(fields[field], LIMITS.nesting)) continue;
      fields[field] = STAND_IN;
      const message = `"${field}" nests more than ${LIMITS.nesting} levels deep`;
      faults.push({ code: "nesting-too-deep", message, hint: "give it as a literalExpression, or flatten it", key });
    }
  }
  return mayRepeat ? [...faults, ...repeatedKeys(text)] : faults;
}
