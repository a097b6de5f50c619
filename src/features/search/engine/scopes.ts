// The scopes of a search: the book, its flake's inputs, other manuals, and the systems that have options.

import { groupBy } from "../../../core/common/collections.js";
import type { SearchEntry } from "./entries.js";
import type { Kind, NameList, NamesFile } from "./format.js";

/** An entry passes if it agrees with each member that is given. */
export interface Filter {
  kind?: Kind;
  /** The name of a manual or of an input. */
  scope?: string;
  /** The title of a system's options, such as "NixOS options". */
  system?: string;
}

/** Entries that no filter tells apart. */
export interface Group extends Filter {
  scope: string;
  /** The system's short name. */
  label?: string;
}

/** With more titles than this, the lists are probably modules and not systems. */
const MOST_SYSTEMS = 6;

const systemOf = ({ system, place }: NameList): string => system ?? place.split(" › ").at(-1) ?? "";

/** Shortens titles to the words that differ, such as "NixOS" for "NixOS Configuration Options". */
function withoutCommonEnding(titles: string[]): string[] {
  const words = titles.map((title) => title.split(" "));
  while (words.every((own) => own.length > 1 && own.at(-1) === words[0]?.at(-1))) for (const own of words) own.pop();
  return words.map((own) => own.join(" "));
}

/** The short name for each title of a book's systems, or of an input's, largest first. One system alone needs none. */
export function systemsIn({ lists }: NamesFile, input?: string): Map<string, string> {
  const own = lists.filter((list) => list.input === input && list.rows.length > 0 && systemOf(list));
  const titles = [...new Set(own.sort((a, b) => b.rows.length - a.rows.length).map(systemOf))];
  if (titles.length < 2 || titles.length > MOST_SYSTEMS) return new Map();
  return new Map(withoutCommonEnding(titles).map((label, index) => [titles[index] as string, label]));
}

export const passes = (group: Group, { kind, scope, system }: Filter): boolean =>
  (kind ?? group.kind) === group.kind &&
  (scope ?? group.scope) === group.scope &&
  (system ?? group.system) === group.system;

/** The group of each of a manual's entries. Another manual is one scope, whatever inputs it has. */
function groupsIn(file: NamesFile): Group[] {
  const scopeOf = (input: string | undefined): string => (file.url ? undefined : input) ?? file.title ?? "";
  const known = new Map<string, Group>();
  const groups = file.sections.map((row, index) => {
    const input = file.inputs?.find(({ first, count }) => index >= first && index < first + count);
    const group: Group = { kind: row[5] ? "function" : "section", scope: scopeOf(input?.name) };
    const key = `${group.kind} ${group.scope}`;
    return known.get(key) ?? (known.set(key, group) && group);
  });
  const inputs = new Set(file.lists.map(({ input }) => input));
  const labels = new Map([...inputs].map((input) => [input, systemsIn(file, input)]));
  return groups.concat(
    ...file.lists.map((list) => {
      const system = systemOf(list);
      const group: Group = {
        kind: "option",
        scope: scopeOf(list.input),
        system,
        label: labels.get(list.input)?.get(system),
      };
      return list.rows.map(() => group);
    }),
  );
}

/** Filters and counts matches, and makes one result of an option that several systems of a book have. */
export class Scopes {
  readonly groups: Group[];
  /** For an option that several systems have, its entry in each. They all share one array. */
  readonly copies: (number[] | undefined)[];

  constructor(files: NamesFile[], entries: SearchEntry[]) {
    this.groups = files.flatMap(groupsIn);
    this.copies = new Array(entries.length).fill(undefined);
    const labelled = [...entries.keys()].filter((index) => this.groups[index]?.label);
    const keyOf = (index: number): string => {
      const { file, list, row } = entries[index] as SearchEntry;
      return `${files.indexOf(file)} ${list?.input} ${row[0]}`;
    };
    for (const same of groupBy(labelled, keyOf).values())
      if (same.length > 1 && new Set(same.map((index) => this.groups[index]?.label)).size === same.length)
        for (const index of same) this.copies[index] = same;
  }

  /** The first `limit` matches that pass the filter. Of an option's copies, only the best is kept. */
  first<Match extends { index: number }>(matches: Iterable<Match>, limit: number, filter: Filter = {}): Match[] {
    const found: Match[] = [];
    const seen = new Set<number[]>();
    for (const match of matches) {
      if (found.length >= limit) break;
      const copies = this.copies[match.index];
      if (!passes(this.groups[match.index] as Group, filter) || (copies && seen.has(copies))) continue;
      if (copies) seen.add(copies);
      found.push(match);
    }
    return found;
  }

  /** Returns a function that counts the results under a filter. It is called for each button, so it counts by groups. */
  counter(matches: { index: number }[]): (filter?: Filter) => number {
    const counts = new Map<Group, number>();
    const copied: typeof matches = [];
    // Matches come in runs of one group, so the map is updated once for each run.
    for (let at = 0, run = 0; at < matches.length; at++) {
      const match = matches[at] as { index: number };
      const group = this.groups[match.index] as Group;
      if (this.copies[match.index]) copied.push(match);
      else run++;
      const next = matches[at + 1];
      if (next && this.groups[next.index] === group) continue;
      counts.set(group, (counts.get(group) ?? 0) + run);
      run = 0;
    }
    return (filter = {}) =>
      [...counts].reduce((sum, [group, count]) => sum + (passes(group, filter) ? count : 0), 0) +
      this.first(copied, Infinity, filter).length;
  }
}
