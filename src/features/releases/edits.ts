// The changes that `docbuild releases` makes to a site's list.
import { FatalError } from "../../core/diagnostics/collector.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import { namesOf, type ReleaseList, releaseCalled, withoutName } from "./list.js";
import { claimNames } from "./placement.js";

function unknown(site: string, { releases }: ReleaseList, name: string): FatalError {
  const hint = `its releases are ${releases.map((release) => release.name).join(", ")}`;
  return new FatalError("no-source", `${displayPath(site)} has no release ${name}`, undefined, hint);
}

export function aliased(site: string, list: ReleaseList, alias: string, name: string): ReleaseList {
  const release = releaseCalled(list, name);
  if (!release) throw unknown(site, list, name);
  return claimNames(site, list, release.name, [alias]);
}

/** Removes a release or an alias. Removing a name twice is allowed, to complete an interrupted removal. */
export function removed(site: string, list: ReleaseList, name: string): ReleaseList {
  if (!namesOf(list).includes(name)) throw unknown(site, list, name);
  if (list.releases.every((release) => release.name === name)) {
    const message = `${name} is the only release, so its addresses would lead nowhere`;
    throw new FatalError("unsafe-output", message, undefined, "build another first");
  }
  return withoutName(list, name);
}
