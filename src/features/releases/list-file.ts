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

/**
 * A release name in releases.json. It is validated because the file can be edited, and names become folders to write
 * to.
 */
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

/**
 * Whether a site has releases. A releases.json only counts if it has docbuild's format, since an author may publish a
 * file of that name.
 */
export const hasReleases = (site: string): boolean =>
  statOf(join(site, dataPath(RELEASES_DATA))) !== undefined || v.is(Stored, jsonIn(join(site, RELEASES)));

const hasFile = (folder: string, name: string): boolean => statOf(join(folder, name))?.isFile() ?? false;

/**
 * Whether a folder holds only redirect stubs. An alias's folder does, though it has a copy of its release's inventory.
 */
const onlyForwards = (folder: string): boolean =>
  hasFile(folder, "index.html") && readFileSync(join(folder, "index.html")).includes(`assets/${STUB_SCRIPT}" data-to=`);

export const isBuiltSite = (folder: string): boolean => hasFile(folder, INVENTORY) && !onlyForwards(folder);

/**
 * Whether a folder is a release that was copied in. Another tool's site needs a name like `1.2` or `v1`, since folders
 * such as `2024` also have an index.html.
 */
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

/** Resolves a site's root or an alias to its release's folder. Any other path is returned unchanged. */
export function releaseBehind(path: string): string {
  const folder = resolve(path);
  const site = [folder, dirname(folder)].find(hasReleases);
  const list = site && readReleases(site);
  if (!list || list.releases.length === 0) return path;
  const name = site === folder ? currentOf(list) : forwardsOf(list).get(basename(folder));
  return name ? join(site, name) : path;
}
