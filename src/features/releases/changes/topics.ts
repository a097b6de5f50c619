// A comparison as people read it, on the changes page, in a terminal or in a comment.

import { groupBy } from "../../../core/common/collections.js";
import { dottedPrefixes } from "../../../core/common/strings.js";
import { writtenParts } from "../../../core/model/name-tree.js";
import type { Words } from "../../../core/model/words.js";
import { needsValue } from "./breaking.js";
import { type Contrast, contrastOf } from "./contrast.js";
import type { Change, Comparison, Difference, Entry, EntryKind, Field, Pair } from "./model.js";

export interface ChangeLine {
  name: string;
  /** The line's entry, or the first one of its group. */
  entry: Entry;
  /** The id prefix of the entry's list, if another list has an entry of the same name. */
  list?: string;
  /** The number of entries, if the line stands for all those under `name`. */
  count?: number;
  /** The entry's new name, which may be a guess. */
  successor?: { name: string; entry: Entry; isGuess: boolean };
  contrast?: Contrast;
  /** Whether a default has another value, though its text is the same. */
  isSameText?: boolean;
}

export interface Topic {
  title: keyof Words;
  canBreak: boolean;
  /** The number of options or functions. A line can stand for several. */
  count: number;
  lines: ChangeLine[];
}

/** Groups a comparison into its non-empty topics, with those that can break a configuration first. */
export function topicsOf(comparison: Comparison): Topic[] {
  const { options, functions, before, after } = comparison;
  const changes = ({ changed }: Difference, field: Field, fits = (_: Change): boolean => true): ChangeLine[] =>
    changed.filter((change) => change.field === field && fits(change)).map(changeLine);
  const breaks = (one: Entry | Change): boolean => options.breaking.has(one) || functions.breaking.has(one);
  const isHarmless = (one: Entry | Change): boolean => !breaks(one);
  const removed = (kind: EntryKind, fits = breaks): ChangeLine[] =>
    withFreeFormParents(
      withGuesses(grouped(comparison[kind].removed.filter(fits), after[kind]), comparison[kind].guessed),
      after[kind],
    );
  const added = (kind: EntryKind): ChangeLine[] => grouped(comparison[kind].added.filter(isHarmless), before[kind]);
  const newOptions = added("options");
  const topics: [title: keyof Words, canBreak: boolean, lines: ChangeLine[]][] = [
    ["removedOptions", true, removed("options")],
    ["renamedOptions", true, options.renamed.map(renameLine)],
    ["changedDefaults", true, changes(options, "default", breaks)],
    ["changedTypes", true, changes(options, "type", breaks)],
    ["nowRestricted", true, options.added.filter((one) => breaks(one) && !needsValue(one)).map(restrictionLine)],
    ["newRequired", true, options.added.filter((one) => breaks(one) && needsValue(one)).map(restrictionLine)],
    ["nowReadOnly", true, changes(options, "readOnly", breaks)],
    ["removedFunctions", true, removed("functions")],
    ["renamedFunctions", true, functions.renamed.map(renameLine)],
    ["changedFunctions", true, changes(functions, "type")],
    ["newModules", false, newOptions.filter(isModule)],
    ["newOptions", false, newOptions.filter((line) => !isModule(line))],
    ["newFunctions", false, added("functions")],
    ["widenedTypes", false, changes(options, "type", isHarmless)],
    ["nowFreeForm", false, removed("options", isHarmless)],
    ["newDefaults", false, changes(options, "default", isHarmless)],
    ["nowWritable", false, changes(options, "readOnly", isHarmless)],
  ];
  const shared = sharedNames([...before.options, ...after.options], options.kept);
  return topics
    .filter(([, , lines]) => lines.length > 0)
    .map(([title, canBreak, lines]) => ({
      title,
      canBreak,
      count: lines.reduce((sum, { count = 1 }) => sum + count, 0),
      lines: lines.map((line) => (shared.has(line.entry.name) ? { ...line, list: line.entry.idPrefix } : line)),
    }));
}

/** The likely successor of each removed entry that has one. */
export function successorsIn(comparison: Comparison, kind: EntryKind): Map<Entry, Entry | undefined> {
  const { removed, guessed } = comparison[kind];
  const lines = removed.map((entry) => ({ name: entry.name, entry }));
  const guesses = withFreeFormParents(withGuesses(lines, guessed), comparison.after[kind]);
  return new Map(guesses.map(({ entry, successor }) => [entry, successor?.entry]));
}

/** Whether a line is a whole new module: a group at most two names deep, or three with an `enable` option. */
const isModule = ({ count, name, entry }: ChangeLine): boolean =>
  count !== undefined &&
  (writtenParts(name).length <= 2 || (entry.name === `${name}.enable` && writtenParts(name).length === 3));

/** The names that several lists have. */
function sharedNames(entries: Entry[], kept: Pair[]): Set<string> {
  const moved = new Set(
    kept.filter(({ before, after }) => before.idPrefix !== after.idPrefix).map((one) => one.before),
  );
  const prefixes = new Map<string, string>();
  const shared = new Set<string>();
  for (const entry of entries.filter((one) => !moved.has(one))) {
    if ((prefixes.get(entry.name) ?? entry.idPrefix) !== entry.idPrefix) shared.add(entry.name);
    prefixes.set(entry.name, entry.idPrefix);
  }
  return shared;
}

function changeLine({ before, after, field }: Change): ChangeLine {
  if (field === "default" && before.default === after.default)
    return { name: after.name, entry: after, isSameText: true, contrast: contrastOf(undefined, after.default) };
  const contrast = field === "readOnly" ? undefined : contrastOf(before[field], after[field]);
  return { name: after.name, entry: after, contrast };
}

const restrictionLine = (entry: Entry): ChangeLine => ({
  name: entry.name,
  entry,
  contrast: contrastOf(undefined, entry.type ?? ""),
});

const renameLine = ({ before, after }: Pair): ChangeLine => ({
  name: before.name,
  entry: before,
  successor: { name: after.name, entry: after, isGuess: false },
});

/** Collapses the entries under a prefix into one line, if the other release has nothing under that prefix. */
function grouped(entries: Entry[], others: Entry[]): ChangeLine[] {
  if (entries.length === 0) return [];
  const otherPrefixes = new Set(others.map(({ idPrefix }) => idPrefix));
  const taken = new Set<string>();
  for (const { idPrefix, name } of others) {
    for (let end = name.length; end > 0; end = name.lastIndexOf(".", end - 1)) {
      const path = name.slice(0, end);
      if (taken.has(`${idPrefix} ${path}`)) break;
      taken.add(`${idPrefix} ${path}`).add(path);
    }
  }
  const groups = groupBy(entries, ({ idPrefix, name }) => {
    const scope = otherPrefixes.has(idPrefix) ? `${idPrefix} ` : "";
    const parts = writtenParts(name);
    const firstNew = parts.findIndex((_, index) => !taken.has(scope + parts.slice(0, index + 1).join(".")));
    // Group by at least two parts, since `services` alone is not a module.
    const least = parts.length > 2 && !name.startsWith("<") ? 2 : 1;
    return `${idPrefix} ${firstNew < 0 ? name : parts.slice(0, Math.max(least, firstNew + 1)).join(".")}`;
  });
  return Array.from(groups, ([key, members]): ChangeLine => {
    const entry = members[0] as Entry;
    if (members.length === 1) return { name: entry.name, entry };
    return { name: key.slice(entry.idPrefix.length + 1), entry, count: members.length };
  });
}

const FREE_FORM = /\bvalue\b|^open submodule|attribute set(?! of \(submodule)/;

/**
 * Suggests a free-form ancestor as a removed option's successor, since the option may live on as a setting inside it.
 */
function withFreeFormParents(lines: ChangeLine[], entries: Entry[]): ChangeLine[] {
  const freeFormOptions = new Map(
    entries.filter(({ type = "" }) => FREE_FORM.test(type)).map((entry) => [entry.idPrefix + entry.name, entry]),
  );
  return lines.map((line) => {
    const above = dottedPrefixes(line.name).map((name) => line.entry.idPrefix + name);
    const entry = line.successor ? undefined : above.map((name) => freeFormOptions.get(name)).findLast(Boolean);
    return entry ? { ...line, successor: { name: entry.name, entry, isGuess: true } } : line;
  });
}

/**
 * Attaches the guessed renames to lines. A group gets the guess of a member whose name below the group is unchanged.
 */
function withGuesses(lines: ChangeLine[], guessed: Pair[]): ChangeLine[] {
  const guesses = new Map<string, ChangeLine["successor"]>();
  for (const { before, after } of guessed) {
    const [old, now] = [writtenParts(before.name), writtenParts(after.name)];
    do guesses.set(before.idPrefix + old.join("."), { name: now.join("."), entry: after, isGuess: true });
    while (old.pop() === now.pop() && old.length > 0 && now.length > 0);
  }
  return lines.map((line) => ({ ...line, successor: guesses.get(line.entry.idPrefix + line.name) }));
}
