// The data formats that the build and the switcher's script share. Browsers load this, so it must not import Node.

/** The data file at the root of a site with releases. Pages of every age read it, so its fields must stay. */
export const RELEASES_DATA = "releases";

export interface ListedRelease {
  name: string;
  aliases: string[];
  /** The file name of the release's front page. */
  front: string;
  /** The number of shard files in the release's table of ids. */
  shards: number;
}

export interface ReleasesData {
  current: string;
  /** The releases, oldest first. */
  releases: ListedRelease[];
}

/** The data file of a release that lists its `Rename`s, for the way back to an earlier one. */
export const RENAMES_DATA = "renames";

export type Rename = [formerId: string, id: string];

/** The data file with all `ListedTopic`s of the changes page, which may itself be cut into several. */
export const CHANGES_DATA = "changes";

export interface ListedTopic {
  title: string;
  canBreak: boolean;
  lines: { names: string[]; html: string }[];
}
