// What a release takes over from the one before it.
import { basename, dirname, join } from "node:path";
import { groupBy, mapAt } from "../../common/collections.js";
import { RELEASES } from "../../common/names.js";
import { compareReleases } from "../../common/release-names.js";
import type { Project } from "../../config/project.js";
import type { Inventory, Manual, ReleaseSnapshot } from "../../model/manual.js";
import { type Comparison, ENTRY_KINDS, type Entry, type RemovedEntry, type Snapshot } from "../../model/snapshot.js";
import type { Targets } from "../../model/targets.js";
import { INVENTORY } from "../redirects/inventory.js";
import { compare } from "./compare.js";
import { markEntries } from "./marks.js";
import { addChangesPage } from "./page.js";
import { baselineOf, snapshotBefore } from "./previous-build.js";
import { snapshotOf, snapshotOfInventory } from "./snapshot.js";
import { readSnapshot, SNAPSHOT } from "./stored.js";

type Release = Omit<Manual, "media">;

export interface History {
  /** This release's, with all that it carries on. */
  snapshot: ReleaseSnapshot;
  /** The published addresses whose fate the changes page does not tell. */
  unexplained(published: Inventory): Inventory;
}

/**
 * Compares a book with the release before, if the settings ask for that, and adds what it finds: the changes page,
 * the marks on entries, and the forwarding of former names. Links are resolved by then, so none can lead to what is gone.
 * `previous` is what this same release stored when it was last built.
 */
export function addHistory(
  book: Release,
  previous: ReleaseSnapshot | undefined,
  project: Project,
): History | undefined {
  const { release, changes, against, earlierRelease } = project.settings;
  const { published, targets } = book;
  if ((!published && !previous) || (release === undefined && !changes)) return undefined;
  const today = { ...snapshotOf(book, targets.formerAddresses), release };
  const named = published && against !== undefined ? readEarlier(against, published, today, project) : undefined;
  // The root of a site, given to --against, may stand for this very release.
  const isItself = release !== undefined && named?.release === release;
  const own = previous ?? (isItself ? named : undefined);
  const earlier = laterOf(isItself ? undefined : named, own && snapshotBefore(own), against !== earlierRelease);
  if (!earlier && !own) return undefined;
  if (own) keepFormerIds(today, own);
  let snapshot: ReleaseSnapshot = today;
  if (earlier) {
    const comparison = compare(earlier, today);
    snapshot = carriedOn(comparison, own?.removed ?? []);
    if ([snapshot.options, snapshot.functions, snapshot.removed].some(({ length }) => length > 0)) {
      snapshot.changesPage = addChangesPage(book, comparison, snapshot.removed, project);
      if (release !== undefined) snapshot.baseline = baselineOf(comparison);
    }
  }
  forwardFormerIds(snapshot, targets);
  markEntries(book, snapshot);
  // The ids inside an entry go with it, and what told of removals goes with the release that it told of.
  const isExplained = ({ page, id, kind, title, generated }: Inventory["anchors"][number]): boolean => {
    const owner = id.replace("-library-example-", "-library-").replace(/--.*/s, "");
    const isRetired = kind === "removed" || (generated && title === book.resolution.words.removedOptions);
    if (isRetired || page === named?.changesPage || page === own?.changesPage) return true;
    return (
      Boolean(generated) && owner !== id && !targets.ids.has(owner) && Boolean(targets.follow({ page, id: owner }))
    );
  };
  return {
    snapshot,
    unexplained: ({ pages, anchors }) => ({ pages, anchors: anchors.filter((one) => !isExplained(one)) }),
  };
}

/** A release goes on being compared with one that was removed, unless a later one has come, or the user chose another. */
function laterOf(named: Snapshot | undefined, stored: Snapshot | undefined, isChosen: boolean): Snapshot | undefined {
  if (!named) return stored;
  if (isChosen || named.release === undefined || stored?.release === undefined) return named;
  return compareReleases(named.release, stored.release) < 0 ? stored : named;
}

function keepFormerIds(today: Snapshot, own: Snapshot): void {
  const entries = new Map([...today.options, ...today.functions].map((entry) => [entry.id, entry]));
  for (const { id, formerIds = [] } of [...own.options, ...own.functions]) {
    const entry = entries.get(id);
    const unused = formerIds.filter((former) => !entries.has(former));
    if (entry && unused.length > 0) entry.formerIds = [...new Set([...(entry.formerIds ?? []), ...unused])];
  }
}

function readEarlier(against: string, published: Inventory, today: Snapshot, project: Project): Snapshot | undefined {
  const { files, settings } = project;
  const site = basename(against) === INVENTORY ? dirname(against) : against;
  const file = join(site, SNAPSHOT);
  const snapshot = files.isFile(file) ? readSnapshot(file, project) : snapshotOfInventory(published, today);
  if (!snapshot || snapshot.release !== undefined || settings.release === undefined) return snapshot;
  // A site that was moved in among the releases is called as its folder is.
  const parent = dirname(site);
  const isSibling =
    files.isFile(join(parent, RELEASES)) || [parent, join(parent, settings.release)].includes(settings.output ?? "");
  return isSibling ? { ...snapshot, release: basename(site) } : snapshot;
}

function carriedOn(comparison: Comparison, ownRemoved: RemovedEntry[]): Snapshot {
  const { before, after } = comparison;
  const { release } = after;
  const ids = new Set([...after.options, ...after.functions].map(({ id }) => id));
  const snapshot: Snapshot = { ...after, removed: [] };
  for (const kind of ENTRY_KINDS) {
    const { kept, renamed, changed, removed } = comparison[kind];
    const pasts = new Map(kept.map((pair) => [pair.after, pair.before]));
    const merged = groupBy(renamed, (pair) => pair.after);
    const changes = groupBy(changed, (change) => change.after);
    snapshot[kind] = after[kind].map((entry): Entry => {
      const past = pasts.get(entry);
      if (past && !past.since && !past.formerIds && past.id === entry.id && !merged.has(entry) && !changes.has(entry))
        return entry;
      const fields = past ? (changes.get(entry) ?? []).map(({ field }) => field) : ["added"];
      const since = { ...past?.since, ...(release && Object.fromEntries(fields.map((field) => [field, release]))) };
      const forebears = [entry, past ?? entry, ...(merged.get(entry) ?? []).map((pair) => pair.before)];
      const formerIds = new Set(forebears.flatMap(({ id, formerIds = [] }) => [id, ...formerIds]));
      const unused = [...formerIds].filter((id) => !ids.has(id));
      return {
        ...entry,
        since: Object.keys(since).length > 0 ? since : undefined,
        formerIds: unused.length > 0 ? unused : undefined,
      };
    });
    for (const { name, page, id, formerIds } of removed)
      snapshot.removed.push({ name, page, id, formerIds, removedIn: release, lastIn: before.release });
  }
  const isStillGone = ({ id }: RemovedEntry): boolean => !ids.has(id);
  const removed = [...snapshot.removed, ...before.removed];
  const told = new Set([...before.options, ...before.functions, ...removed].map(({ id }) => id));
  return { ...snapshot, removed: [...removed, ...ownRemoved.filter(({ id }) => !told.has(id))].filter(isStillGone) };
}

/** A module drops its alias after a while, but links to the old name stay. */
function forwardFormerIds({ options, functions, removed }: Snapshot, targets: Targets): void {
  for (const { page, id, formerIds } of [...options, ...functions, ...removed]) {
    const target = formerIds && targets.follow({ page, id });
    if (!target) continue;
    for (const former of formerIds)
      if (!targets.follow({ page, id: former })) mapAt(targets.formerIds, page).set(former, target);
  }
}
