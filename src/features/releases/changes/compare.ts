import { groupBy } from "../../../core/common/collections.js";
import { LIMITS } from "../../../core/common/limits.js";
import { memoize } from "../../../core/common/memoize.js";
import { splitName } from "../../../core/model/name-tree.js";
import { idFromName } from "../../../core/model/option-id.js";
import { isEquivalent } from "./acceptance.js";
import { breakingInFunctions, breakingInOptions } from "./breaking.js";
import type { Change, Comparison, Difference, Entry, Field, Pair, Snapshot } from "./model.js";
import { attributesIn, isEmpty, isSameDefault, plainSignature, plainType } from "./wording.js";

export function compare(earlier: Snapshot, after: Snapshot): Comparison {
  const before = withCommentsOf(after, earlier);
  const hasOnlyNames = before.hasOnlyNames || after.hasOnlyNames;
  const none = (): Field[] => [];
  const options = differenceOf(
    before.options,
    after.options,
    hasOnlyNames ? none : (pair) => changedInOption(pair, after),
  );
  const functions = differenceOf(before.functions, after.functions, hasOnlyNames ? none : changedInFunction);
  return {
    before,
    after,
    options: { ...options, breaking: breakingInOptions(options, after.retiredIds, hasOnlyNames) },
    functions: { ...functions, breaking: breakingInFunctions(functions) },
  };
}

/** The earlier snapshot, as if the same functions had had comments as in the later one. */
function withCommentsOf(after: Snapshot, before: Snapshot): Snapshot {
  const [gained, lost] = [new Set(before.undocumented), new Set(after.undocumented)];
  const functions = [
    ...before.functions.filter(({ name }) => !lost.has(name)),
    ...after.functions.filter(({ name }) => gained.has(name)),
  ];
  return { ...before, functions };
}

function changedInOption({ before, after }: Pair, release: Snapshot): Field[] {
  const fields: Field[] = [];
  if (!isEquivalent(before.type, after.type)) fields.push("type");
  if (!hasSameDefault(before, after) && !hasMovedInside(before, after, release)) fields.push("default");
  if (before.readOnly !== after.readOnly) fields.push("readOnly");
  return fields;
}

const defaultsOf = memoize(
  ({ options }: Snapshot) => new Map(options.map((entry) => [entry.idPrefix + entry.name, entry.default])),
);

/** Whether a default that is now empty lives on in the defaults of the options inside. */
function hasMovedInside(before: Entry, after: Entry, release: Snapshot): boolean {
  if (before.default === undefined || !isEmpty(after.default ?? "") || !after.type?.includes("submodule")) return false;
  // A submodule cannot be null, so prose that says so speaks of the options inside.
  if (before.type === "submodule" && before.default.includes("`null`")) return true;
  const isAt = (name: string, code: string, depth: number): boolean => {
    const own = defaultsOf(release).get(after.idPrefix + name);
    if (own !== undefined && isSameDefault(code, own, name)) return true;
    const attributes = depth < LIMITS.nesting ? [...(attributesIn(code) ?? [])] : [];
    return attributes.length > 0 && attributes.every(([key, value]) => isAt(`${name}.${key}`, value, depth + 1));
  };
  return isAt(after.name, before.default, 0);
}

const BRANCH = /\sthen\s.{0,1000}\selse\s|\b(optional(s|String|Attrs)?|mkIf)\s+[(!]*(config|cfg|pkgs)\./s;

function hasSameDefault(before: Entry, after: Entry): boolean {
  if (before.default === undefined && after.default === undefined) return true;
  const [old, now] = [before.defaultHash, after.defaultHash];
  // The hash of a hidden value is cut shorter than that of a shown one.
  if (old && now && before.name === after.name) {
    if (!old.startsWith(now) && !now.startsWith(old)) return false;
    // The value is that of one branch, so only the text tells of the others.
    if (!BRANCH.test(before.default ?? "") || !BRANCH.test(after.default ?? "")) return true;
  }
  if (before.default === after.default) return true;
  return (
    before.default !== undefined &&
    after.default !== undefined &&
    isSameDefault(before.default, after.default, after.name)
  );
}

/**
 * A signature only counts as changed if both releases document one, since adding it to a comment changes no function.
 */
const changedInFunction = ({ before, after }: Pair): Field[] =>
  before.type && after.type && plainSignature(before.type) !== plainSignature(after.type) ? ["type"] : [];

function differenceOf(old: Entry[], now: Entry[], changedIn: (pair: Pair) => Field[]): Omit<Difference, "breaking"> {
  const { kept, unmatchedOld, unmatchedNew } = matchNames(old, now);
  const renamed = knownRenames(unmatchedOld, now);
  // A renamed option is compared with its old name only if the new name is new. Otherwise it is already in `kept`.
  for (const pair of renamed) {
    unmatchedOld.delete(pair.before);
    if (unmatchedNew.delete(pair.after)) kept.push(pair);
  }
  const changed: Change[] = [];
  for (const pair of kept) for (const field of changedIn(pair)) changed.push({ ...pair, field });
  const [removed, added] = [[...unmatchedOld], [...unmatchedNew]];
  return { added, removed, renamed, changed, kept, guessed: guessRenames(removed, added) };
}

const prefixesOf = (entries: Entry[]): Set<string> => new Set(entries.map(({ idPrefix }) => idPrefix));

/**
 * Pairs the entries of equal name: first within one id prefix, then between prefixes that only one side has, since a
 * list's prefix may have changed.
 */
function matchNames(old: Entry[], now: Entry[]): { kept: Pair[]; unmatchedOld: Set<Entry>; unmatchedNew: Set<Entry> } {
  const [oldPrefixes, newPrefixes] = [prefixesOf(old), prefixesOf(now)];
  const byName = groupBy(old, ({ name }) => name);
  const kept: Pair[] = [];
  const [unmatchedOld, unmatchedNew] = [new Set(old), new Set(now)];
  const match = (fits: (before: Entry, after: Entry) => boolean): void => {
    for (const after of unmatchedNew) {
      const before = byName.get(after.name)?.find((one) => unmatchedOld.has(one) && fits(one, after));
      if (!before) continue;
      kept.push({ before, after });
      unmatchedOld.delete(before);
      unmatchedNew.delete(after);
    }
  };
  match((before, after) => before.idPrefix === after.idPrefix);
  match((before, after) => !newPrefixes.has(before.idPrefix) && !oldPrefixes.has(after.idPrefix));
  return { kept, unmatchedOld, unmatchedNew };
}

function knownRenames(unmatchedOld: Set<Entry>, now: Entry[]): Pair[] {
  const successors = new Map(now.flatMap((entry) => (entry.formerIds ?? []).map((id) => [id, entry] as const)));
  const prefixes = prefixesOf(now);
  return [...unmatchedOld].flatMap((before) => {
    const otherIds = prefixes.has(before.idPrefix) ? [] : [...prefixes].map((one) => idFromName(one + before.name));
    const after = [before.id, ...otherIds].map((id) => successors.get(id)).find(Boolean);
    return after ? [{ before, after }] : [];
  });
}

/** An entry's module: the first two parts of its name, such as `services.nginx`, but never its last part. */
function moduleOf({ idPrefix, name }: Entry): string {
  const parts = splitName(name);
  return idPrefix + parts.slice(0, Math.min(2, parts.length - 1)).join(".");
}

/** A normalised name, which is equal for `db.host`, `dbHost` and `settings.db_host`. */
const spellingOf = ({ idPrefix, name }: Entry): string =>
  idPrefix +
  name
    .replace(/\.(settings|config)(?=\.)/g, "")
    .replace(/[._"-]/g, "")
    .toLowerCase();

const descriptionOf = ({ fingerprint, type = "" }: Entry): string | undefined =>
  fingerprint && `${fingerprint} ${plainType(type)}`;

function withoutSecondPart({ idPrefix, name }: Entry): string | undefined {
  return splitName(name).length > 4 ? idPrefix + name.replace(/\.[^.]+/, "") : undefined;
}

/** Guesses the renames that nothing declares. Each needs a trait that exactly one removed and one added entry share. */
function guessRenames(removed: Entry[], added: Entry[]): Pair[] {
  const [unmatchedOld, unmatchedNew] = [new Set(removed), new Set(added)];
  const sharing = (traitOf: (entry: Entry) => string | undefined): Pair[] => {
    const successors = groupBy(unmatchedNew, traitOf);
    return [...groupBy(unmatchedOld, traitOf)].flatMap(([trait, [before, ...otherRemoved]]) => {
      const [after, ...others] = (trait && successors.get(trait)) || [];
      return before && after && otherRemoved.length + others.length === 0 ? [{ before, after }] : [];
    });
  };
  const guesses: Pair[] = [];
  const accept = (pairs: Pair[]): void => {
    for (const pair of pairs)
      if (unmatchedOld.delete(pair.before) && unmatchedNew.delete(pair.after)) guesses.push(pair);
  };
  accept(sharing(spellingOf));
  accept(sharing((entry) => entry.fingerprint && `${moduleOf(entry)} ${descriptionOf(entry)}`));
  // Unrelated modules share descriptions such as "The port to listen on", so a move between modules needs a third of
  // the removed options to match.
  const sizes = groupBy(removed, moduleOf);
  const moves = groupBy(sharing(descriptionOf), ({ before, after }) => `${moduleOf(before)} ${moduleOf(after)}`);
  for (const pairs of moves.values()) {
    const size = sizes.get(moduleOf((pairs[0] as Pair).before))?.length ?? 0;
    if (pairs.length > 1 && 3 * pairs.length >= size) accept(pairs);
  }
  // A module may move up a level and be reworded, as `services.xserver.displayManager.gdm` left `xserver`.
  accept(sharing((entry) => (unmatchedOld.has(entry) ? withoutSecondPart(entry) : entry.idPrefix + entry.name)));
  return guesses;
}
