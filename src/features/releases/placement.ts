// Where a release goes in its site: whether its names are free, and what comes before it.

import { join } from "node:path";
import { MANIFEST } from "../../core/common/names.js";
import { encodeUrlPart, locationOf } from "../../core/common/url.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import { linkTargetOf, namesIn, statOf } from "../../core/host/paths.js";
import type { Settings } from "../../core/settings/settings.js";
import { fixedRevision } from "../../core/settings/site-settings.js";
import { namesOf, type ReleaseList, releaseBefore, withRelease } from "./list.js";
import { hasReleases, isBuiltSite, readReleases } from "./list-file.js";

/** Completes the settings of a release with what its site says. */
export function placeRelease(settings: Settings): Settings {
  const { release, alias, output, baseUrl, against } = settings;
  if (release === undefined)
    throw new FatalError("invalid-config", "an alias needs a release", undefined, "give --release NAME too");
  const list = output === undefined ? undefined : readReleases(output);
  if (output && list) claimNames(output, list, release, alias);
  const earlierRelease = against === undefined && output && list ? folderBefore(output, list, release) : undefined;
  const folder = output && join(output, release);
  const previousBuild = folder && isBuiltSite(folder) ? folder : undefined;
  const rootUrl = baseUrl ?? list?.baseUrl;
  return {
    ...settings,
    against: against ?? earlierRelease,
    earlierRelease,
    previousBuild,
    ownFolders: [earlierRelease, previousBuild].filter((path) => path !== undefined),
    // A release's links to its sources must keep their lines when the branch moves on.
    revision: fixedRevision(settings),
    outerSite: { folder: release, url: rootUrl },
    baseUrl: rootUrl && `${locationOf(rootUrl).url}${encodeUrlPart(release)}/`,
  };
}

/**
 * The release list with this build added. Call it under the site's lock, since another build may have changed the list.
 */
export function listWithRelease(site: string, list: ReleaseList, release: string, settings: Settings): ReleaseList {
  const { against, earlierRelease, alias, outerSite } = settings;
  if (against === earlierRelease && folderBefore(site, list, release) !== earlierRelease) {
    const message = `the release before ${release} changed while it was built`;
    throw new FatalError("output-busy", message, undefined, "run this again, to check it against the right one");
  }
  return { ...claimNames(site, list, release, alias), baseUrl: outerSite?.url };
}

/** The previous release's folder. If the site is a plain one without releases, that is the site itself. */
function folderBefore(site: string, list: ReleaseList, release: string): string | undefined {
  const name = releaseBefore(list, release);
  if (name !== undefined) return join(site, name);
  return isBuiltSite(site) && !hasReleases(site) ? site : undefined;
}

/** The list with a release and its aliases. It throws if one of these names is in other use, in any letter case. */
export function claimNames(site: string, list: ReleaseList, release: string, aliases: readonly string[]): ReleaseList {
  const refuse = (name: string, reason: string, hint = "choose another name"): never => {
    const role = name === release && !aliases.includes(name) ? "a release" : "an alias";
    throw new FatalError("unsafe-output", `${role} cannot be called ${name}: ${reason}`, undefined, hint);
  };
  const freeing = (name: string): string =>
    `choose another name, or free it with "docbuild releases ${displayPath(site)} remove ${name}"`;
  if (list.releases.some((other) => other.aliases.includes(release))) refuse(release, "an alias is", freeing(release));
  for (const alias of aliases) {
    if (alias === release) refuse(alias, "its release is");
    if (list.releases.some(({ name }) => name === alias)) refuse(alias, "a release is", freeing(alias));
  }
  const known = namesOf(list);
  const present = [...known, ...namesIn(site), release, ...aliases];
  for (const name of [release, ...aliases]) {
    const twin = present.find((other) => other !== name && other.toLowerCase() === name.toLowerCase());
    if (twin) refuse(name, `some systems cannot tell it from ${twin}`);
    const folder = join(site, name);
    if (linkTargetOf(folder) !== undefined) refuse(name, `${displayPath(folder)} is a link`, "remove the link");
    if (!known.includes(name) && !isVacant(folder, name === release))
      refuse(name, `${displayPath(folder)} is there already, and is something else`);
  }
  return withRelease(list, release, aliases);
}

/** Whether an unlisted folder may be used: it is empty, or was left by a docbuild run that was killed. */
function isVacant(folder: string, isForRelease: boolean): boolean {
  if (statOf(folder)?.isFile()) return false;
  if (isBuiltSite(folder)) return isForRelease;
  const names = namesIn(folder);
  return names.includes(MANIFEST) || names.every((name) => name.startsWith(".docbuild"));
}
