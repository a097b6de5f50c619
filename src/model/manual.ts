import type { Book } from "./book.js";
import type { Address, Resolution } from "./resolution.js";
import type { Entry, EntryKind, Snapshot } from "./snapshot.js";
import type { Targets } from "./targets.js";

/** Every address that a site has published. */
export interface Inventory {
  pages: {
    name: string;
    /** Where a link to the page alone should lead once the page is gone. */
    start?: Address;
  }[];
  anchors: (Address & {
    /** A target's kind, which is `removed` for a retired option too, or `former` for an address that is only forwarded. */
    kind: string;
    label?: string;
    title?: string;
    /** No author chose the id, so it may come and go. */
    generated?: boolean;
  })[];
}

/** The release that another was compared with, as far as the two differ. Its entries are those that went or changed. */
export interface Baseline extends Record<EntryKind, Entry[]>, Pick<Snapshot, "release" | "hasOnlyNames"> {
  /** The later release's entries that came or changed. */
  changedIds: string[];
}

/** With its baseline, a release can tell its changes again once the one before it is gone. */
export interface ReleaseSnapshot extends Snapshot {
  baseline?: Baseline;
}

/** A book whose ids are given out and whose links lead somewhere. Every output is a function of one. */
export interface Manual extends Book {
  targets: Targets;
  resolution: Resolution;
  /** The images and linked files: the source file of each path in the output. */
  media: ReadonlyMap<string, string>;
  /** The earlier release whose addresses must live on. */
  published?: Inventory;
  /** Its options and functions with their history, if it was compared with that release. */
  snapshot?: ReleaseSnapshot;
}

/** The source file of each path in the output that is a plain copy. */
export const copiesOf = ({ attachments, media }: Manual): Map<string, string> =>
  new Map([...attachments.flatMap(({ path, file }) => (file ? [[path, file] as const] : [])), ...media]);
