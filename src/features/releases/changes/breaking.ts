// Decides which differences can break a configuration.
import { dottedPrefixes } from "../../../core/common/strings.js";
import { splitName } from "../../../core/model/name-tree.js";
import type { OptionType } from "../../../core/options/types.js";
import { acceptsAll, readType, typeInside } from "./acceptance.js";
import type { Change, Difference, Entry, Pair } from "./model.js";

type Lists = Omit<Difference, "breaking">;

export const breakingInFunctions = ({ removed, renamed, changed }: Lists): Difference["breaking"] =>
  new Set([...removed, ...renamed, ...changed]);

export function breakingInOptions(
  { added, removed, renamed, changed, kept }: Lists,
  retiredIds: string[] | undefined,
  hasOnlyNames = false,
): Difference["breaking"] {
  if (hasOnlyNames) return new Set([...removed, ...renamed]);
  const retired = new Set(retiredIds);
  const [formerlyAt, nowAt] = [freeFormTypes(kept, "after", added), freeFormTypes(kept, "before", removed)];
  const restricts = (entry: Entry): boolean => {
    const old = formerlyAt(entry);
    return old.length > 0 && (entry.readOnly === true || !acceptsAll(readType(entry.type), old));
  };
  const dissolves = (entry: Entry): boolean => {
    const now = nowAt(entry);
    // Null stands for "not set", which a free-form option says by leaving the name out.
    const values = readType(entry.type).filter(({ kind }) => kind !== "null");
    return now.length > 0 && !retired.has(entry.id) && acceptsAll(now, values);
  };
  const keptParents = new Set(kept.map(({ after }) => parentOf(after)));
  return new Set([
    ...added.filter((entry) => restricts(entry) || (needsValue(entry) && keptParents.has(parentOf(entry)))),
    ...removed.filter((entry) => !dissolves(entry)),
    ...renamed,
    ...changed.filter(canBreak),
  ]);
}

const parentOf = ({ idPrefix, name }: Entry): string => idPrefix + name.slice(0, name.lastIndexOf(".") + 1);

/** Whether a module fails if it reads this option and nothing sets it. Lists, sets and null have an empty value. */
export const needsValue = ({ default: value, defaultHash, readOnly, type }: Entry): boolean =>
  value === undefined &&
  !defaultHash &&
  !readOnly &&
  readType(type).every(({ kind }) => !["unknown", "null", "list", "set", "submodule"].includes(kind));

function canBreak({ field, before, after }: Change): boolean {
  if (field === "type") return !acceptsAll(readType(after.type), readType(before.type));
  // A `mkDefault` has only a hash.
  return field === "default" ? (before.default ?? before.defaultHash) !== undefined : after.readOnly === true;
}

/**
 * For `entries`, which only the release `side` has, gives what the other release accepts in the place of each. The
 * nearest option above it that both have decides.
 */
function freeFormTypes(kept: Pair[], side: keyof Pair, entries: Entry[]): (entry: Entry) => OptionType[] {
  const other = side === "after" ? "before" : "after";
  const byName = new Map(entries.length > 0 ? kept.map((pair) => [pair[side].idPrefix + pair[side].name, pair]) : []);
  return ({ idPrefix, name }) => {
    for (const above of dottedPrefixes(name).reverse()) {
      const parent = byName.get(idPrefix + above)?.[other];
      if (parent) return typeInside(readType(parent.type), splitName(name.slice(above.length + 1)));
    }
    return [];
  };
}

/** The sorted names of what can break. A rename counts under its old name, which configurations have. */
export function breakingNames(breaking: Difference["breaking"]): string[] {
  const nameOf = (one: Entry | Pair): string => ("name" in one ? one : "field" in one ? one.after : one.before).name;
  return [...new Set(Array.from(breaking, nameOf))].sort();
}
