import { isRecord } from "../common/collections.js";
import type { ListedOption } from "./list.js";

/**
 * Deduplicates equal types, defaults and declarations to save memory. `JSON.parse` gives each option its own copies,
 * which are a third of the parsed data, though NixOS has only one distinct type for every twenty options.
 */
export function internFields(options: readonly ListedOption[]): void {
  const types = new Map<unknown, unknown>();
  const expressions = new Map<unknown, unknown>();
  let lastFiles: unknown;
  for (const { fields } of options) {
    const { type, default: value, declarations } = fields;
    if (typeof type === "string") fields.type = intern(types, type, type);
    if (isExpression(value)) fields.default = intern(expressions, value.text, value);
    // The options of a module mostly follow each other.
    if (declarations !== undefined && isSameJson(declarations, lastFiles)) fields.declarations = lastFiles;
    else lastFiles = declarations;
  }
}

function intern(known: Map<unknown, unknown>, key: unknown, value: unknown): unknown {
  return known.get(key) ?? known.set(key, value).get(key);
}

const isExpression = (value: unknown): value is { text: unknown } =>
  isRecord(value) && value._type === "literalExpression" && "text" in value && Object.keys(value).length === 2;

function isSameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((one, at) => isSameJson(one, b[at]));
  if (!isRecord(a) || !isRecord(b)) return false;
  const keys = Object.keys(a);
  return isSameJson(keys, Object.keys(b)) && keys.every((key) => isSameJson(a[key], b[key]));
}
