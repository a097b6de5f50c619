// What a site with releases and the switcher's script agree on. Nothing here may import from Node.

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
