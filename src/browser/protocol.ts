// What the build and the scripts in the browser agree on. Nothing in this folder may import from Node.

export const DATA_CALLBACK = "docbuildData";

/** Holds the words of the scripts, where they are not the English ones. */
export const WORDS_GLOBAL = "docbuildWords";

export const dataPath = (name: string): string => `assets/data/${name}.js`;

/** The ids of a site are spread over several files by their hash, so that a look-up loads only one. */
export function shardOf(id: string, shardCount: number): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < id.length; index++) hash = Math.imul(hash ^ id.charCodeAt(index), 0x01000193);
  return (hash >>> 8) % shardCount;
}

/** A few characters for an id. A page that lists these for its own ids can tell at once that another is not among them. */
export const fingerprintOf = (id: string): string => shardOf(id, 36 ** 3).toString(36);

export const shardName = (shard: number): string => `ids-${shard}`;

/** An anchor on a declared or former page, and where it is today. Live ids come before former ones. A removed one leads to its notice. */
export type Route = [id: string, from: string, toPage: string, toId?: string, isRemoved?: 1];

export interface Shard {
  routes: Route[];
  /** Options, which take in the links to options under them that are gone. `from` is empty for a mere prefix. */
  options: Route[];
}

/** An item of the sidebar. A group has an empty `href`. */
export type NavItem = [label: string, href: string, children?: NavItem[], isOpen?: 1];

/** Names the option that a reader was sent away from, because it is gone. */
export const MISSING_PARAMETER = "missing";

/** Says that the address's anchor leads nowhere. Its `detail` is a `LostAnchor`. */
export const LOST_EVENT = "docbuild:lost";

export interface LostAnchor {
  anchor: string;
  /** The look-up could not be loaded, so another page may yet have it. */
  hasFailed: boolean;
}

/** The data file at the root of a site with releases. Pages of every age read it, so its fields must stay. */
export const RELEASES_DATA = "releases";

export interface ListedRelease {
  name: string;
  aliases: string[];
  /** Its front page. */
  front: string;
  /** The number of files that its ids are spread over. */
  shards: number;
}

export interface ReleasesData {
  current: string;
  /** Oldest first. */
  releases: ListedRelease[];
}

/** The data file of a release that lists its `Rename`s, for the way back to an earlier one. */
export const RENAMES_DATA = "renames";

export type Rename = [formerId: string, id: string];
