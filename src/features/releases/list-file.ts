import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import * as v from "valibot";
import { INVENTORY } from "../../core/addresses/inventory.js";
import { dataPath } from "../../core/addresses/protocol.js";
import { RELEASES } from "../../core/common/names.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import { namesIn, statOf } from "../../core/host/paths.js";
import { jsonIn, laterVersionOf } from "../../core/host/stored-json.js";
import { currentOf, forwardsOf, namesOf, type ReleaseList, withRelease } from "./list.js";
import { compareReleases, isVersion, refuseReleaseName } from "./names.js";
import { RELEASES_DATA } from "./protocol.js";
import { STUB_SCRIPT } from "./stubs.js";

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

const hasFile = (folder: string, name: string): boolean => statOf(join(folder, name))?.isFile() ?? false;

/** An alias has its release's inventory, but is no site. */
const onlyForwards = (folder: string): boolean =>
  hasFile(folder, "index.html") && readFileSync(join(folder, "index.html")).includes(`assets/${STUB_SCRIPT}" data-to=`);

export const isBuiltSite = (folder: string): boolean => hasFile(folder, INVENTORY) && !onlyForwards(folder);

/** Another tool's site has only its front page to show for it, which folders such as `2024` or `404` have too. */
const isCopiedRelease = (folder: string): boolean =>
  isBuiltSite(folder) ||
  (/\d\.\d|^v\d/i.test(basename(folder)) && hasFile(folder, "index.html") && !onlyForwards(folder));

/** The listed releases, and any site that was copied into a folder with a version's name. */
export function readReleases(site: string): ReleaseList {
  let list = readListed(join(site, RELEASES));
  for (const name of namesIn(site)) {
    const isKnown = namesOf(list).some((known) => known.toLowerCase() === name.toLowerCase());
    if (!isKnown && isVersion(name) && !refuseReleaseName(name) && isCopiedRelease(join(site, name)))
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
    if (new Set(names).size === names.length)
      return { ...json, releases: json.releases.toSorted((a, b) => compareReleases(a.name, b.name)) };
  }
  if (laterVersionOf(json, VERSION))
    throw new FatalError("unsafe-output", "a later docbuild wrote this list of releases", { file }, "upgrade docbuild");
  const hint = "restore it; or move it away, and give the aliases again";
  throw new FatalError("unsafe-output", "this file is no list of releases, or a damaged one", { file }, hint);
}

/** The folder of the release that a site's root or an alias leads to. Any other path is itself. */
export function releaseBehind(path: string): string {
  const folder = resolve(path);
  const site = [folder, dirname(folder)].find(hasReleases);
  const list = site && readReleases(site);
  if (!list || list.releases.length === 0) return path;
  const name = site === folder ? currentOf(list) : forwardsOf(list).get(basename(folder));
  return name ? join(site, name) : path;
}
