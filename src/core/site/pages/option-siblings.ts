// Siblings that share a submodule have many options that are equal in all but their names. Pages show those once.

import { groupBy } from "../../common/collections.js";
import type { Sharing } from "../../html/option.js";
import { type OptionList, shownOptionsOf } from "../../model/book.js";
import type { Manual } from "../../model/manual.js";
import { isPlaceholder, joinName } from "../../model/name-tree.js";
import type { Option } from "../../model/option.js";

/** Below these numbers, a repetition is easier to read than a link. */
const FEWEST_SIBLINGS = 3;
const FEWEST_COMMON = 4;

/** The options of a list that have an entry of their own, and what some of those entries say of the rest. */
export interface FoldedOptions {
  options: readonly Option[];
  sharing: ReadonlyMap<Option, Sharing>;
}

/** An option below a sibling. The sibling has an entry, unless it is a placeholder such as `<name>`. */
interface Member {
  option: Option;
  sibling: Option | undefined;
}

export function foldSiblings(list: OptionList, { resolution, targets }: Manual): FoldedOptions {
  const all = shownOptionsOf(list);
  const sharing = new Map<Option, Sharing>();
  if (!list.isFromModules) return { options: all, sharing };
  const sharingOf = (option: Option): Sharing =>
    sharing.get(option) ?? (sharing.set(option, { equals: [], common: [] }).get(option) as Sharing);
  const folded = new Set<Option>();
  // Former names and marks such as "New in 1.1" belong to one option alone.
  const candidates = all.filter(
    (option) => !resolution.marks.has(option.original?.option ?? option) && !option.formerNames,
  );
  const deepest = all.reduce((most, { loc }) => Math.max(most, loc.length), 0);
  // `depth` is the number of parts in the siblings' names. Outer siblings go first, since they share the most.
  for (let depth = 1; depth < deepest; depth++) {
    const isLeft = (option: Option): boolean => !folded.has(option);
    const siblings = all.filter((option) => option.loc.length === depth && isLeft(option));
    for (const [first, ...rest] of equalMembers(candidates.filter(isLeft), siblings, depth)) {
      const { option: shown } = first as Member;
      for (const { option, sibling } of rest) {
        const original = option.original?.option ?? option;
        const address = targets.ids.get(original.id);
        if (!sibling || !address || sharing.has(option) || resolution.users.has(original)) continue;
        folded.add(option);
        if (!option.original) sharingOf(shown).equals.push(option);
        const [name, like] = [joinName(option.loc.slice(depth)), joinName(shown.loc.slice(depth - 1, depth))];
        sharingOf(sibling).common.push({ name, like, address });
      }
    }
  }
  return { options: all.filter((option) => !folded.has(option)), sharing };
}

/** The sets of options that differ only in their sibling's name. Each starts with the one to show. */
function equalMembers(options: Option[], siblings: Option[], depth: number): Member[][] {
  const byPath = new Map(siblings.map((sibling) => [sibling.loc.join("\0"), sibling]));
  const members: Member[] = [];
  for (const option of options) {
    if (option.loc.length <= depth) continue;
    const sibling = byPath.get(option.loc.slice(0, depth).join("\0"));
    if (sibling || isPlaceholder(option.loc[depth - 1] as string)) members.push({ option, sibling });
  }
  const sets = [...groupBy(members, ({ option }) => factsOf(option, depth)).values()].filter(
    ({ length }) => length >= FEWEST_SIBLINGS,
  );
  const bySibling = groupBy(sets.flat(), ({ sibling }) => sibling);
  return sets
    .map((set) => [
      ...set.filter(({ sibling }) => !sibling),
      ...set.filter(({ sibling }) => sibling && (bySibling.get(sibling)?.length ?? 0) >= FEWEST_COMMON),
    ])
    .filter(({ length }) => length > 1);
}

/** All that an entry shows, but for the sibling's name. */
const factsOf = ({ loc, type, isReadOnly, declarations, definitions, fields }: Option, depth: number): string =>
  JSON.stringify([
    loc.toSpliced(depth - 1, 1),
    [type, isReadOnly, declarations, definitions],
    [fields.description, fields.default, fields.defaultText, fields.example, fields.relatedPackages],
  ]);
