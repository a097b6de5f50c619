import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { dataPath, RELEASES_DATA } from "../../browser/protocol.js";
import { isRecord } from "../../common/collections.js";
import { RELEASES } from "../../common/names.js";
import { isVersion, refuseReleaseName } from "../../common/release-names.js";
import { FatalError } from "../../diagnostics/collector.js";
import { decode } from "../../host/decode.js";
import { namesIn, statOf } from "../../host/paths.js";
import { namesOf, type ReleaseList, withRelease } from "../../model/releases.js";
import { INVENTORY } from "../../resolve/redirects/inventory.js";

const VERSION = 1;

/** Anyone may have edited the file, and its names are folders that are about to be written. */
const Name = v.pipe(
  v.string(),
  v.check((name) => !refuseReleaseName(name)),
);

const Stored = v.object({
  version: v.literal(VERSION),
  baseUrl: v.optional(v.pipe(v.string(), v.url(), v.regex(/^https?:/))),
  releases: v.pipe(v.array(v.object({ name: Name, aliases: v.array(Name) })), v.nonEmpty()),
  removed: v.array(Name),
});

/** A plain site may have a releases.json of its author's, so that name alone proves nothing. */
export const hasReleases = (site: string): boolean =>
  statOf(join(site, dataPath(RELEASES_DATA))) !== undefined || v.is(Stored, jsonIn(join(site, RELEASES)));

export const isBuiltSite = (folder: string): boolean => statOf(join(folder, INVENTORY))?.isFile() ?? false;

/** The listed releases, and any site that was copied into a folder with a version's name. */
export function readReleases(site: string): ReleaseList {
  let list = readListed(join(site, RELEASES));
  for (const name of namesIn(site)) {
    const isKnown = namesOf(list).some((known) => known.toLowerCase() === name.toLowerCase());
    if (!isKnown && isVersion(name) && !refuseReleaseName(name) && isBuiltSite(join(site, name)))
      list = withRelease(list, name);
  }
  return list;
}

export const printReleases = ({ baseUrl, releases, removed }: ReleaseList): string =>
  `${JSON.stringify({ version: VERSION, baseUrl, releases, removed }, null, 2)}\n`;

function readListed(file: string): ReleaseList {
  if (!statOf(file)) return { releases: [], removed: [] };
  const json = jsonIn(file);
  if (v.is(Stored, json)) {
    const names = namesOf(json).map((name) => name.toLowerCase());
    if (new Set(names).size === names.length) return json;
  }
  if (isRecord(json) && typeof json.version === "number" && json.version > VERSION)
    throw new FatalError("unsafe-output", "a later docbuild wrote this list of releases", { file }, "upgrade docbuild");
  const hint = "restore it; or move it away, and give the aliases again";
  throw new FatalError("unsafe-output", "this file is no list of releases, or a damaged one", { file }, hint);
}

function jsonIn(file: string): unknown {
  try {
    return JSON.parse(decode(readFileSync(file)).text);
  } catch {
    return undefined;
  }
}
