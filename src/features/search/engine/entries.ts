import { type Kind, type NameRow, type NamesFile, weightAt } from "./format.js";
import { partsOfName } from "./query.js";
import type { Vocabulary } from "./vocabulary.js";

/** A name as the indices of its parts in the vocabulary. */
export type Name = number[];

/** Why a match is only a guess: a reason, or the words that it lacks. */
export type Guess = "similarSpelling" | "mayHoldSetting" | string[];

/** A searchable option, section or function. */
export interface SearchEntry {
  kind: Kind;
  /** The manual that has the entry. */
  file: NamesFile;
  row: NameRow;
  /** The entry's name or title words, and its aliases or former names. A function is also known by its last part. */
  names: Name[];
  /** Weaker words for a section: those of its id and of its parent's title. */
  surroundings: Name;
  /** The entry's importance in the book, from 0 to 1. */
  weight: number;
  /** The index of the `enable` option of this option's module, whose text says what the module is for. */
  switch?: number;
  list?: NamesFile["lists"][number];
  default?: string;
}

/** The quality of a name's best part. */
export function bestIn(name: Name, qualities: Float32Array): number {
  let best = 0;
  for (let at = 0; at < name.length; at++) best = Math.max(best, qualities[name[at] as number] as number);
  return best;
}

const MOST_PARTS = 30;
const NONE: Name = [];

const partsOfTitle = (title: string): string[] => title.match(/[\p{L}\p{N}\p{M}_'’+-]+/gu) ?? [];

/** The entries of the site's own manual, and then those of the others. */
export function entriesIn(files: NamesFile[], vocabulary: Vocabulary): SearchEntry[] {
  const entries: SearchEntry[] = [];
  for (const file of files) addEntries(file, entries, vocabulary);
  if (files.length === 1) return entries;
  // Weights compare only within one manual, so another's must not lift its entry above the book's own of that name.
  const own = new Map(entries.filter(({ file }) => !file.url).map(({ row, weight }) => [row[0], weight]));
  for (const entry of entries) if (entry.file.url) entry.weight = Math.min(entry.weight, own.get(entry.row[0]) ?? 1);
  return entries;
}

function addEntries(file: NamesFile, entries: SearchEntry[], vocabulary: Vocabulary): void {
  const first = entries.length;
  const nameOf = (parts: string[]): Name => parts.slice(0, MOST_PARTS).map((part) => vocabulary.indexOf(part));
  const namesOf = ([title, , , , , aliases = []]: NameRow): Name[] => [title, ...aliases].map(partsOfName).map(nameOf);
  const add = (kind: Kind, row: NameRow, names: Name[], surroundings: Name, list?: SearchEntry["list"]): unknown =>
    entries.push({ kind, file, row, names, surroundings, list, weight: weightAt(file, entries.length - first) });
  for (const row of file.sections) {
    const [title, , , id = "", place = -1, aliases] = row;
    const above = file.strings[place]?.split(" › ").at(-1) ?? "";
    const own = partsOfTitle(title.split(" › ").at(-1) ?? "");
    if (aliases) add("function", row, [...namesOf(row), nameOf(partsOfName(title).slice(-1))], NONE);
    else add("section", row, [nameOf(own)], nameOf([...id.split(/[-._]+/), ...partsOfTitle(above)]));
  }
  for (const list of file.lists) {
    // Track the enclosing module. Its `enable` option is sorted first, and its other options follow directly.
    let module: { prefix: string; switch: number } | undefined;
    for (const row of list.rows) {
      const [name] = row;
      add("option", row, namesOf(row), NONE, list);
      if (module && name.startsWith(module.prefix)) (entries.at(-1) as SearchEntry).switch = module.switch;
      else if (name.endsWith(".enable"))
        module = { prefix: name.slice(0, -"enable".length), switch: entries.length - 1 };
    }
  }
}
