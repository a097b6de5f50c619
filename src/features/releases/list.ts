import { compareReleases, isVersion, maturityOf } from "./names.js";

interface Release {
  name: string;
  aliases: string[];
}

/** The content of releases.json. */
export interface ReleaseList {
  /** Where the root of the site is published. */
  baseUrl?: string;
  /** The releases, oldest first. */
  releases: Release[];
  /** Former releases and aliases, whose addresses are still forwarded. */
  removed: string[];
}

const STABLE = "stable";

export const releaseCalled = ({ releases }: ReleaseList, name: string): Release | undefined =>
  releases.find((release) => release.name === name || release.aliases.includes(name));

/** The release that the root leads to: `stable`, or else the latest of the most mature. The list must not be empty. */
export function currentOf(list: ReleaseList): string {
  const fittest = list.releases.toSorted((a, b) => maturityOf(a.name) - maturityOf(b.name)).at(-1);
  return ((releaseCalled(list, STABLE) ?? fittest) as Release).name;
}

export const releaseBefore = ({ releases }: ReleaseList, name: string): string | undefined =>
  releases.findLast((release) => compareReleases(release.name, name) < 0)?.name;

function successorOf(list: ReleaseList, name: string): string {
  const next = isVersion(name) ? list.releases.find((release) => compareReleases(release.name, name) > 0) : undefined;
  return next?.name ?? currentOf(list);
}

/** Each folder that only forwards, with the release that it leads to. */
export const forwardsOf = (list: ReleaseList): Map<string, string> =>
  new Map([
    ...list.releases.flatMap(({ name, aliases }) => aliases.map((alias) => [alias, name] as const)),
    ...list.removed.map((name) => [name, successorOf(list, name)] as const),
  ]);

/** Every name that has a folder in the site. */
export const namesOf = ({ releases, removed }: ReleaseList): string[] => [
  ...releases.flatMap(({ name, aliases }) => [name, ...aliases]),
  ...removed,
];

/** Adds a release unless it is there, and takes these aliases from whichever release has them. */
export function withRelease(list: ReleaseList, name: string, aliases: readonly string[] = []): ReleaseList {
  const own = list.releases.find((release) => release.name === name)?.aliases ?? [];
  const others = list.releases
    .filter((release) => release.name !== name)
    .map((release) => ({ ...release, aliases: release.aliases.filter((alias) => !aliases.includes(alias)) }));
  const release = { name, aliases: [...new Set([...own, ...aliases])].sort() };
  return {
    ...list,
    releases: [...others, release].sort((a, b) => compareReleases(a.name, b.name)),
    removed: list.removed.filter((former) => former !== name && !aliases.includes(former)),
  };
}

/** Removes an alias, or a release, whose aliases go to its successor. One release must remain. */
export function withoutName(list: ReleaseList, name: string): ReleaseList {
  const rest: ReleaseList = {
    ...list,
    releases: list.releases
      .filter((release) => release.name !== name)
      .map((release) => ({ ...release, aliases: release.aliases.filter((alias) => alias !== name) })),
    removed: [...new Set([...list.removed, name])].sort(compareReleases),
  };
  const orphans = list.releases.find((release) => release.name === name)?.aliases;
  return withRelease(rest, successorOf(rest, name), orphans);
}
