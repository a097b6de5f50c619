import { groupBy } from "../../../core/common/collections.js";
import { idFromName } from "../../../core/model/option-id.js";
import { guessRenames } from "./guesses.js";
import type { Change, Comparison, Difference, Entry, Field, Pair, Snapshot } from "./model.js";
import { plainCode, plainSignature, plainType } from "./wording.js";

export function compare(before: Snapshot, after: Snapshot): Comparison {
  const hasOnlyNames = before.hasOnlyNames || after.hasOnlyNames;
  const none = (): Field[] => [];
  return {
    before,
    after,
    options: differenceOf(before.options, after.options, hasOnlyNames ? none : changedInOption),
    functions: differenceOf(before.functions, after.functions, hasOnlyNames ? none : changedInFunction),
  };
}

const differs = (a: string | undefined, b: string | undefined, plain: (text: string) => string): boolean =>
  a !== b && (a === undefined || b === undefined || plain(a) !== plain(b));

function changedInOption({ before, after }: Pair): Field[] {
  const fields: Field[] = [];
  if (differs(before.type, after.type, plainType)) fields.push("type");
  if (differs(before.default, after.default, plainCode)) fields.push("default");
  if (before.readOnly !== after.readOnly) fields.push("readOnly");
  return fields;
}

/**
 * A signature only counts as changed if both releases document one, since adding it to a comment changes no function.
 */
const changedInFunction = ({ before, after }: Pair): Field[] =>
  before.type && after.type && differs(before.type, after.type, plainSignature) ? ["type"] : [];

function differenceOf(old: Entry[], now: Entry[], changedIn: (pair: Pair) => Field[]): Difference {
  const { kept, gone, come } = matchNames(old, now);
  const renamed = knownRenames(gone, now);
  // A renamed option is compared with its old name only if the new name is new. Otherwise it is already in `kept`.
  for (const pair of renamed) {
    gone.delete(pair.before);
    if (come.delete(pair.after)) kept.push(pair);
  }
  const changed: Change[] = [];
  for (const pair of kept) for (const field of changedIn(pair)) changed.push({ ...pair, field });
  const [removed, added] = [[...gone], [...come]];
  return { added, removed, renamed, changed, kept, guessed: guessRenames(removed, added) };
}

const prefixesOf = (entries: Entry[]): Set<string> => new Set(entries.map(({ idPrefix }) => idPrefix));

/**
 * Pairs the entries of equal name: first within one id prefix, then between prefixes that only one side has, since a
 * list's prefix may have changed.
 */
function matchNames(old: Entry[], now: Entry[]): { kept: Pair[]; gone: Set<Entry>; come: Set<Entry> } {
  const [oldPrefixes, newPrefixes] = [prefixesOf(old), prefixesOf(now)];
  const namesakes = groupBy(old, ({ name }) => name);
  const kept: Pair[] = [];
  const [gone, come] = [new Set(old), new Set(now)];
  const match = (fits: (before: Entry, after: Entry) => boolean): void => {
    for (const after of come) {
      const before = namesakes.get(after.name)?.find((one) => gone.has(one) && fits(one, after));
      if (!before) continue;
      kept.push({ before, after });
      gone.delete(before);
      come.delete(after);
    }
  };
  match((before, after) => before.idPrefix === after.idPrefix);
  match((before, after) => !newPrefixes.has(before.idPrefix) && !oldPrefixes.has(after.idPrefix));
  return { kept, gone, come };
}

function knownRenames(gone: Set<Entry>, now: Entry[]): Pair[] {
  const heirs = new Map(now.flatMap((entry) => (entry.formerIds ?? []).map((id) => [id, entry] as const)));
  const prefixes = prefixesOf(now);
  return [...gone].flatMap((before) => {
    const otherIds = prefixes.has(before.idPrefix) ? [] : [...prefixes].map((one) => idFromName(one + before.name));
    const after = [before.id, ...otherIds].map((id) => heirs.get(id)).find(Boolean);
    return after ? [{ before, after }] : [];
  });
}
