// What `JSON.parse` does not tell of an options file: repeated keys, deep nesting, and where each option starts.
import { isRecord } from "../common/collections.js";
import { repeatedKeys } from "../common/json.js";
import { LIMITS } from "../common/limits.js";
import { keysOf, type OptionFault } from "./list.js";

/** The top-level members of a JSON text as they are written, so a repeated key counts twice. */
interface Members {
  /** Where each member starts, at its key if it has one. */
  starts: number[];
  /** The number of fields in all members together. */
  fieldCount: number;
  /** How many brackets and braces are open at the deepest point. */
  depth: number;
}

const [QUOTE, COMMA, BACKSLASH, COLON] = [34, 44, 92, 58];

/** Scans valid JSON. jsonc-parser takes ten times as long, which would slow the check of a large manual by a fifth. */
export function membersOf(json: string): Members {
  const starts: number[] = [];
  let fieldCount = 0;
  let deepest = 0;
  let isBetween = false;
  for (let at = 0, depth = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    // Brackets and braces differ in this one bit.
    const bracket = code | 32;
    if (isBetween && code > 32 && bracket !== 125) {
      starts.push(at);
      isBetween = false;
    }
    if (code === QUOTE) at = closingQuote(json, at);
    else if (bracket === 125) depth--;
    else if (bracket === 123) {
      if (++depth > deepest) deepest = depth;
      isBetween = depth === 1;
    } else if (code === COLON && depth === 2) fieldCount++;
    else if (code === COMMA && depth === 1) isBetween = true;
  }
  return { starts, fieldCount, depth: deepest };
}

export function closingQuote(json: string, opening: number): number {
  for (let at = json.indexOf('"', opening + 1); ; at = json.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (json.charCodeAt(at - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
}

/** What a lenient build shows in place of a value that nests too deeply. */
const PLACEHOLDER = { _type: "literalExpression", text: "«too deeply nested»" };

const isDeeperThan = (value: unknown, levels: number): boolean =>
  typeof value === "object" &&
  value !== null &&
  (levels === 0 || Object.values(value).some((inner) => isDeeperThan(inner, levels - 1)));

/** Finds repeated keys, and replaces the values that nest too deeply to be walked safely. */
export function screen(json: unknown, text: string, { starts, fieldCount, depth }: Members): OptionFault[] {
  if (typeof json !== "object" || json === null) return [];
  const keys = keysOf(json);
  let keptFields = 0;
  for (const key of keys) {
    const fields = (json as Record<string, unknown>)[key];
    if (isRecord(fields)) keptFields += Object.keys(fields).length;
  }
  const faults = depth > LIMITS.nesting ? takeOutDeepValues(json) : [];
  return keys.length < starts.length || keptFields < fieldCount ? [...faults, ...repeatedKeys(text)] : faults;
}

function takeOutDeepValues(json: object): OptionFault[] {
  const faults: OptionFault[] = [];
  for (const [key, fields] of Object.entries(json)) {
    for (const field of isRecord(fields) ? Object.keys(fields) : []) {
      if (!isDeeperThan(fields[field], LIMITS.nesting)) continue;
      fields[field] = PLACEHOLDER;
      const message = `"${field}" nests more than ${LIMITS.nesting} levels deep`;
      faults.push({ code: "nesting-too-deep", message, hint: "give it as a literalExpression, or flatten it", key });
    }
  }
  return faults;
}
