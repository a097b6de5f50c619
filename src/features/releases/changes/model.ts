import type { Address } from "../../../core/model/address.js";

export const ENTRY_KINDS = ["options", "functions"] as const;
export type EntryKind = (typeof ENTRY_KINDS)[number];

export type Field = "type" | "default" | "readOnly";

/** An option or a function, as far as comparing releases needs it. */
export interface Entry extends Address {
  name: string;
  /** The id prefix of the entry's list, which tells equal names in several lists apart. */
  idPrefix: string;
  type?: string;
  default?: string;
  /** A short hash of the default's value, salted with the name, if it comes from a module and evaluates. */
  defaultHash?: string;
  readOnly?: boolean;
  /** A hash of the description, for guessing renames, since descriptions often survive one. */
  fingerprint?: string;
  formerIds?: string[];
  /** The release that added the entry, and the release that last changed each field. */
  since?: Partial<Record<"added" | Field, string>>;
}

/** An option or function that only an earlier release had. `removedIn` and `lastIn` are absent for unnamed releases. */
export interface RemovedEntry extends Address, Pick<Entry, "name" | "formerIds"> {
  removedIn?: string;
  lastIn?: string;
  /** The id of the entry that probably took its place. */
  successor?: string;
}

/** The options and functions of one release, and their history. */
export interface Snapshot extends Record<EntryKind, Entry[]> {
  release?: string;
  /** The declared page that tells what changed. */
  changesPage?: string;
  /** The entries of earlier releases that are gone, the most recently removed first. */
  removed: RemovedEntry[];
  /** The ids of the options that the modules declare as removed, so that setting one is an error. */
  retiredIds?: string[];
  /** The names of the functions that are exported without a comment. One that gains or loses it is neither new nor gone. */
  undocumented?: string[];
  /** Whether the snapshot comes from a site that stored neither types nor defaults. */
  hasOnlyNames?: boolean;
}

export interface Pair {
  before: Entry;
  after: Entry;
}

export interface Change extends Pair {
  field: Field;
}

export interface Difference {
  added: Entry[];
  removed: Entry[];
  renamed: Pair[];
  changed: Change[];
  /** Likely renames. Each is also among the removed and the added. */
  guessed: Pair[];
  /** The entries that both releases have, including renamed ones. */
  kept: Pair[];
  /** The members of `added`, `removed`, `renamed` and `changed` that can break a configuration. */
  breaking: ReadonlySet<Entry | Pair>;
}

export interface Comparison extends Record<EntryKind, Difference> {
  before: Snapshot;
  after: Snapshot;
}

export const SNAPSHOT = "reference.json";

/** The earlier release of a comparison, stored as a delta: only its entries that were removed or changed. */
export interface Baseline extends Record<EntryKind, Entry[]>, Pick<Snapshot, "release" | "hasOnlyNames"> {
  /** The ids of the later release's entries that were added or changed. */
  changedIds: string[];
}

/** A snapshot with its baseline, so that the changes page can be rebuilt after the earlier release is deleted. */
export interface ReleaseSnapshot extends Snapshot {
  baseline?: Baseline;
}
