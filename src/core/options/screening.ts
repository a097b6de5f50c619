import { isRecord } from "../common/collections.js";
import { repeatedKeys } from "../common/json.js";
import { LIMITS } from "../common/limits.js";
import type { OptionFault } from "./list.js";
import type { Members } from "./members.js";

/** What a value that nests too deeply is shown as, when that is stepped over. */
const STAND_IN = { _type: "literalExpression", text: "«too deeply nested»" };

const isDeeperThan = (value: unknown, levels: number): boolean =>
  typeof value === "object" &&
  value !== null &&
  (levels === 0 || Object.values(value).some((inner) => isDeeperThan(inner, levels - 1)));

/** Finds repeated keys, and takes out the values that nest too deeply for anything to walk. */
export function screen(json: unknown, text: string, { starts, fieldCount, depth }: Members): OptionFault[] {
  if (typeof json !== "object" || json === null) return [];
  const values = Object.values(json);
  const keptFields = values.reduce<number>(
    (sum, fields) => sum + (isRecord(fields) ? Object.keys(fields).length : 0),
    0,
  );
  const faults = depth > LIMITS.nesting ? takeOutDeepValues(json) : [];
  return values.length < starts.length || keptFields < fieldCount ? [...faults, ...repeatedKeys(text)] : faults;
}

function takeOutDeepValues(json: object): OptionFault[] {
  const faults: OptionFault[] = [];
  for (const [key, fields] of Object.entries(json)) {
    for (const field of isRecord(fields) ? Object.keys(fields) : []) {
      if (!isDeeperThan(fields[field], LIMITS.nesting)) continue;
      fields[field] = STAND_IN;
      const message = `"${field}" nests more than ${LIMITS.nesting} levels deep`;
      faults.push({ code: "nesting-too-deep", message, hint: "give it as a literalExpression, or flatten it", key });
    }
  }
  return faults;
}
