import type { Address } from "../../../core/model/address.js";

export const ENTRY_KINDS = ["options", "functions"] as const;
export type EntryKind = (typeof ENTRY_KINDS)[number];

export type Field = "type" | "default" | "readOnly";

/** An option or a function, as far as comparing releases needs it. */
export interface Entry extends Address {
  name: string;
  /** Tells apart equal names in several lists. */
  idPrefix: string;
  type?: string;
  default?: string;
  readOnly?: boolean;
  /** Of its description, which often outlives a name. */
  fingerprint?: string;
  /** Its ids before it was renamed. */
  formerIds?: string[];
  /** The releases in which it came, and in which each field last changed. */
  since?: Partial<Record<"added" | Field, string>>;
}

/** What an earlier release had. A release without a name is not named here. */
export interface RemovedEntry extends Address, Pick<Entry, "name" | "formerIds"> {
  removedIn?: string;
  lastIn?: string;
}

/** The options and functions of one release, and their history. */
export interface Snapshot extends Record<EntryKind, Entry[]> {
  release?: string;
  /** The declared page that tells what changed. */
  changesPage?: string;
  /** The latest first. */
  removed: RemovedEntry[];
  /** It comes from a site that stored neither types nor defaults. */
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
  /** All that is in both releases, under whichever name. */
  kept: Pair[];
}

export interface Comparison extends Record<EntryKind, Difference> {
  before: Snapshot;
  after: Snapshot;
}

export const SNAPSHOT = "reference.json";

/** The release that another was compared with, as far as the two differ. Its entries are those that went or changed. */
export interface Baseline extends Record<EntryKind, Entry[]>, Pick<Snapshot, "release" | "hasOnlyNames"> {
  /** The later release's entries that came or changed. */
  changedIds: string[];
}

/** With its baseline, a release can tell its changes again once the one before it is gone. */
export interface ReleaseSnapshot extends Snapshot {
  baseline?: Baseline;
}
