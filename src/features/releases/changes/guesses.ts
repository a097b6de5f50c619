import { groupBy } from "../../../core/common/collections.js";
import { splitName } from "../../../core/model/name-tree.js";
import type { Entry, Pair } from "./model.js";
import { plainType } from "./wording.js";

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

/** Guesses the renames that nothing declares. Each needs a trait that exactly one removed and one added entry share. */
export function guessRenames(removed: Entry[], added: Entry[]): Pair[] {
  const [gone, come] = [new Set(removed), new Set(added)];
  const sharing = (traitOf: (entry: Entry) => string | undefined): Pair[] => {
    const heirs = groupBy(come, traitOf);
    return [...groupBy(gone, traitOf)].flatMap(([trait, [before, ...rivals]]) => {
      const [after, ...others] = (trait && heirs.get(trait)) || [];
      return before && after && rivals.length + others.length === 0 ? [{ before, after }] : [];
    });
  };
  const guesses: Pair[] = [];
  const accept = (pairs: Pair[]): void => {
    for (const pair of pairs) if (gone.delete(pair.before) && come.delete(pair.after)) guesses.push(pair);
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
  return guesses;
}
