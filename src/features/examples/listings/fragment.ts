// Finds the assignments and references in a Nix listing. Most listings are incomplete, so this skips what it cannot
// read and never fails.
import { memoize } from "../../../core/common/memoize.js";
import type { Range } from "../../../core/diagnostics/lines.js";
import { endOf, type Group, groupTokens, type Item, isGroup, isSymbol } from "../../../nix/groups.js";
import type { Token } from "../../../nix/lexer.js";

/** One part of a dotted name. It has no name if it is computed, or is a placeholder. */
export interface Part extends Range {
  name?: string;
}

export interface Assignment {
  path: Part[];
  value: Value;
}

interface Literal extends Range {
  type: "null" | "path" | "boolean" | "integer" | "float" | "string" | "list";
  /** The literal's text. Absent for a list, and for a string with an interpolation. */
  text?: string;
  items?: Value[];
}

export type Value =
  | Literal
  /**
   * `at` is the opening brace. A set that a function returns has none, since it is not the value itself. An operand of
   * `//` is partial: the value may have further attributes.
   */
  | { type: "set"; settings: Assignment[]; at?: Range; isPartial?: boolean }
  | { type: "several"; values: Value[] }
  | { type: "declaration" | "other" };

export interface Fragment {
  items: Item[];
  /** The listing's top-level set, or its bare bindings. */
  value: Value;
  /** The `modules` that the listing passes to a function such as `nixosSystem`. */
  modules: Value[];
  /** The variables that the listing uses, each with the attributes that it selects. */
  references: Part[][];
  /** The names that the listing binds, in any scope. */
  bound: Set<string>;
}

const OTHER: Value = { type: "other" };

/** The `lib` functions that only wrap their last argument, each with its number of arguments. */
const WRAPPERS = new Map(
  Object.entries({
    mkIf: 2,
    mkOverride: 2,
    mkOrder: 2,
    mkMerge: 1,
    mkForce: 1,
    mkDefault: 1,
    mkOptionDefault: 1,
    mkBefore: 1,
    mkAfter: 1,
    optionalAttrs: 2,
  }),
);

const isDots = (item: Item | undefined): boolean => item?.text === "..." || item?.text === "…";

export function parseListing(tokens: readonly Token[]): Fragment {
  const items = groupTokens(tokens);
  const fragment: Fragment = { items, value: topOf(items), modules: [], references: [], bound: new Set() };
  collectNames(items, fragment);
  return fragment;
}

function topOf(all: Item[]): Value {
  const items = bodyOf(
    all.slice(
      Math.max(
        0,
        all.findIndex((item) => !isDots(item)),
      ),
    ),
  );
  if (isSymbol(items[pathAt(items, 0).end], "=")) return { type: "set", settings: assignmentsIn(items) };
  const solid = items.filter((item) => !isDots(item) && !isSymbol(item, ";"));
  const isRowOfSets = solid.every((item) => isGroup(item, "{"));
  return isRowOfSets ? { type: "several", values: solid.map((item) => valueIn([item])) } : valueIn(solid);
}

/** Skips the leading lambda heads, `let`, `with`, `assert` and `rec` of an expression. */
function bodyOf(items: Item[]): Item[] {
  let at = 0;
  for (;;) {
    const first = items[at];
    const isHead = first?.type === "name" || isGroup(first, "{");
    if (isHead && (isSymbol(items[at + 1], ":") || isSymbol(items[at + 1], "@"))) at += 2;
    else if (isGroup(first, "let") || isSymbol(first, "rec")) at++;
    else if (isSymbol(first, "with") || isSymbol(first, "assert")) at = endOfValue(items, at + 1) + 1;
    else return items.slice(at);
  }
}

function textIn({ items }: Group): string | undefined {
  const isPlain = items.every(({ type }) => type === "string");
  return isPlain ? items.map(({ text }) => text).join("") : undefined;
}

function partOf(item: Item | undefined): Part | undefined {
  if (!item) return undefined;
  const { offset } = item;
  const length = endOf(item) - offset;
  if (item.type === "name") return { offset, length, name: item.text };
  if (isGroup(item, '"')) return { offset, length, name: textIn(item)?.replace(/^<.*>$/, "") || undefined };
  return isGroup(item, "${") || (item.type === "path" && item.text.startsWith("<")) ? { offset, length } : undefined;
}

function pathAt(items: Item[], start: number): { path: Part[]; end: number } {
  const path: Part[] = [];
  let end = start;
  for (let part = partOf(items[end]); part; part = isSymbol(items[end], ".") ? partOf(items[end + 1]) : undefined) {
    path.push(part);
    end += path.length === 1 ? 1 : 2;
  }
  return { path, end };
}

/** The index of the `;` that ends a value, or of the next `=` if the `;` was forgotten. */
function endOfValue(items: Item[], start: number): number {
  let owed = 0;
  for (let at = start; at < items.length; at++) {
    const item = items[at];
    if (isSymbol(item, "with") || isSymbol(item, "assert")) owed++;
    else if (isSymbol(item, "=") || (isSymbol(item, ";") && owed-- === 0)) return at;
  }
  return items.length;
}

function assignmentsIn(items: Item[]): Assignment[] {
  const assignments: Assignment[] = [];
  for (let at = 0; at < items.length; ) {
    const { path, end } = pathAt(items, at);
    const isAssignment = path.length > 0 && isSymbol(items[end], "=");
    const stop = isDots(items[at]) ? at : endOfValue(items, isAssignment ? end + 1 : at);
    const isBroken = isSymbol(items[stop], "=");
    if (isAssignment) assignments.push({ path, value: isBroken ? OTHER : valueIn(items.slice(end + 1, stop)) });
    else if (isSymbol(items[at], "inherit") && !isBroken)
      for (const part of items.slice(at + 1, stop).flatMap((item) => partOf(item) ?? []))
        assignments.push({ path: [part], value: OTHER });
    // After a missing `;`, skip the next binding too, since the start of its name is unknown.
    at = (isBroken ? endOfValue(items, stop + 1) : stop) + 1;
  }
  return assignments;
}

const isInSelection = (item?: Item): boolean => isSymbol(item, ".") || (item?.type === "name" && item.text === "or");

/** Splits a call or a list into its terms. A selection such as `a.b.c or d` is one term. */
export function termsIn(items: Item[]): Item[][] {
  const terms: Item[][] = [];
  for (const [at, item] of items.entries()) {
    const goesOn = isInSelection(item) || isInSelection(items[at - 1]) || isSymbol(items[at - 1], "rec");
    if (goesOn && terms.length > 0) terms.at(-1)?.push(item);
    else terms.push([item]);
  }
  return terms;
}

export function valueIn(all: Item[]): Value {
  const items = bodyOf(all);
  const isFunction = all.slice(0, all.length - items.length).some((item) => isSymbol(item, ":"));
  const value = items.length === 1 ? valueOfOne(items[0] as Item) : (negativeIn(items) ?? valueOfCall(items));
  if (isFunction && value.type === "set") return { ...value, at: undefined };
  if (isFunction && value.type === "several")
    return { ...value, values: value.values.flatMap((one) => (one.type === "set" ? { ...one, at: undefined } : [])) };
  return isFunction && "offset" in value ? OTHER : value;
}

function negativeIn([sign, digits, more]: Item[]): Value | undefined {
  if (more || !sign || !isSymbol(sign, "-") || digits?.type !== "number") return undefined;
  const { offset } = sign;
  return { ...(valueOfOne(digits) as Literal), offset, length: endOf(digits) - offset, text: `-${digits.text}` };
}

/** The symbols between the sets of `a // b` and the branches of `if a then b else c`. */
const isJoint = (item: Item): boolean => ["//", "then", "else"].some((text) => isSymbol(item, text));

function asPartial(value: Value): Value {
  if (value.type === "several") return { ...value, values: value.values.map(asPartial) };
  return value.type === "set" ? { ...value, isPartial: true } : value;
}

function valueOfCall(items: Item[]): Value {
  const joints = items.flatMap((item, at) => (isJoint(item) ? [at] : []));
  if (joints.length > 0) {
    const operands = [-1, ...joints].map((start, index) => valueIn(items.slice(start + 1, joints[index])));
    const values = operands.filter(({ type }) => type === "set" || type === "several");
    return { type: "several", values: items.some((item) => isSymbol(item, "//")) ? values.map(asPartial) : values };
  }
  const [callee = [], ...rest] = termsIn(items);
  const name = callee.at(-1)?.text ?? "";
  if (/^mk\w*Option$/.test(name)) return { type: "declaration" };
  if (WRAPPERS.get(name) !== rest.length) return OTHER;
  const value = valueIn(rest.at(-1) ?? []);
  if (name !== "mkMerge") return value;
  return value.type === "list" ? { type: "several", values: value.items ?? [] } : OTHER;
}

/** The bindings of a set or a `let`. It is the same object however it is reached. */
export const setOf = memoize(
  ({ items, offset }: Group): Value => ({ type: "set", settings: assignmentsIn(items), at: { offset, length: 1 } }),
);

function valueOfOne(item: Item): Value {
  const { text, offset } = item;
  const length = endOf(item) - offset;
  if (item.type === "number") return { offset, length, type: text.includes(".") ? "float" : "integer", text };
  if (item.type === "path") return { offset, length, type: "path", text };
  if (item.type === "name" && text === "null") return { offset, length, type: "null", text };
  if (item.type === "name")
    return text === "true" || text === "false" ? { offset, length, type: "boolean", text } : OTHER;
  if (item.type !== "group") return OTHER;
  if (text === "(") return valueIn(item.items);
  if (text === "{") return setOf(item);
  if (text === "[") return { offset, length, type: "list", items: termsIn(item.items).map(valueIn) };
  return text === '"' || text === "''"
    ? { offset, length, type: "string", text: text === '"' ? textIn(item) : undefined }
    : OTHER;
}

const SYSTEM_MAKER = /^(\w+System|homeManagerConfiguration)$/;

function modulesIn({ items }: Group): Value {
  const value = assignmentsIn(items).find(({ path }) => path.length === 1 && path[0]?.name === "modules")?.value;
  return { type: "several", values: value?.type === "list" ? (value.items ?? []) : [] };
}

function collectNames(items: Item[], fragment: Fragment): void {
  for (let at = 0; at < items.length; at++) {
    const item = items[at] as Item;
    if (item.type === "group") {
      const isPattern = item.text === "{" && (isSymbol(items[at + 1], ":") || isSymbol(items[at + 1], "@"));
      if (item.text === "{" && SYSTEM_MAKER.test(items[at - 1]?.text ?? "")) fragment.modules.push(modulesIn(item));
      if (isPattern) for (const { text } of item.items) fragment.bound.add(text);
      else collectNames(item.items, fragment);
    } else if (item.type === "name" && !isSymbol(items[at - 1], ".")) {
      const { path, end } = pathAt(items, at);
      if (isSymbol(items[end], "=") || isSymbol(items[end], ":")) fragment.bound.add(item.text);
      else fragment.references.push(path);
    }
  }
}
