// Finds the part of a written value that a type cannot take.
import type { Range } from "../../core/diagnostics/lines.js";
import { alternativesIn, type OptionType } from "../../core/options/types.js";
import type { Value } from "./listings/fragment.js";

type SetValue = Extract<Value, { type: "set" }>;
type Literal = Extract<Value, Range>;

export interface Mismatch {
  value: Literal | SetValue;
  at: Range;
  /** The type that rejects the value. */
  type: OptionType;
  /** The names that lead to the value from the whole one, with `*` for an element of a list. */
  path: string[];
}

const PLACEHOLDER = /^<.*>$|\.\.\.|…/;

/** The innermost part of a value that a type rejects. Undefined if the value may fit. */
export function mismatchIn(value: Value, type: OptionType, path: string[] = []): Mismatch | undefined {
  if (value.type === "several") return firstOf(value.values, (one) => mismatchIn(one, type, path));
  if (value.type !== "set" && !("offset" in value)) return undefined;
  const at = value.type === "set" ? value.at : value;
  // A set with a `_type` is what `mkIf` and the like give.
  if (!at || (value.type === "set" ? hasName(value, /^_type$/) : PLACEHOLDER.test(value.text ?? ""))) return undefined;
  let inner: Mismatch | undefined;
  for (const one of alternativesIn(type)) {
    if (!takes(one, value)) continue;
    const mismatch = "element" in one ? mismatchInside(value, one.element, path) : undefined;
    if (!mismatch) return undefined;
    inner ??= mismatch;
  }
  return inner ?? { value, at, type, path };
}

function mismatchInside(value: Literal | SetValue, element: OptionType, path: string[]): Mismatch | undefined {
  if (value.type !== "set") return firstOf(value.items ?? [], (item) => mismatchIn(item, element, [...path, "*"]));
  return firstOf(value.settings, ({ path: [first, ...rest], value: inner }) => {
    const member: Value = rest[0] ? { type: "set", at: rest[0], settings: [{ path: rest, value: inner }] } : inner;
    return mismatchIn(member, element, [...path, first?.name ?? "<name>"]);
  });
}

const firstOf = <Item>(items: Item[], find: (item: Item) => Mismatch | undefined): Mismatch | undefined =>
  items.map(find).find(Boolean);

const hasName = ({ settings }: SetValue, names: RegExp): boolean =>
  settings.some(({ path }) => names.test(path[0]?.name ?? ""));

/** Whether a type may take a value, apart from what is inside it. */
function takes(type: OptionType, value: Literal | SetValue): boolean {
  const text = value.type === "set" ? undefined : value.text;
  switch (type.kind) {
    case "unknown":
      return true;
    case "enum":
      if (value.type !== "string") return type.choices.includes(value.type === "null" ? "<null>" : (text ?? ""));
      return text === undefined || type.choices.includes(`"${text}"`);
    case "integer":
      return value.type === "integer" && Number(text) >= type.min && Number(text) <= type.max;
    case "path":
    case "package":
      return value.type === "set"
        ? value.isPartial || hasName(value, /^(outPath|__toString|type)$/)
        : value.type === "string" || value.type === "path";
    case "submodule":
      // A submodule may be given as the path of its file.
      return (
        value.type === "set" || value.type === "path" || (value.type === "string" && (text ?? "/").startsWith("/"))
      );
    default:
      return value.type === type.kind;
  }
}
