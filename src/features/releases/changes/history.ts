// Carries the history of options and functions from the previous release into this one.

import { basename, dirname, join } from "node:path";
import { INVENTORY } from "../../../core/addresses/inventory.js";
import { nameBook } from "../../../core/addresses/resolve.js";
import { groupBy } from "../../../core/common/collections.js";
import { RELEASES } from "../../../core/common/names.js";
import { Diagnostics } from "../../../core/diagnostics/collector.js";
import type { Forward, PublishedAnchor, PublishedSite } from "../../../core/model/address.js";
import { addressText } from "../../../core/model/address.js";
import type { Book } from "../../../core/model/book.js";
import { withChapters } from "../../../core/model/outline.js";
import type { Project } from "../../../core/settings/project.js";
import { compareReleases } from "../names.js";
import { compare } from "./compare.js";
import type { ReleaseSnapshot } from "./model.js";
import { type Comparison, ENTRY_KINDS, type Entry, type RemovedEntry, SNAPSHOT, type Snapshot } from "./model.js";
import { ChangesPage } from "./page.js";
import { baselineOf, readPreviousBuild, snapshotBefore } from "./previous-build.js";
import { snapshotOf, snapshotOfInventory } from "./snapshot.js";
import { readSnapshot } from "./stored.js";
import { successorsIn } from "./topics.js";

/** Compares the book with the previous release, and adds the changes page and the redirects for former names. */
export function withHistory(given: Book, project: Project): Book {
  const { release, against, earlierRelease } = project.settings;
  const previous = readPreviousBuild(project);
  const [published] = given.published;
  if (!published && !previous) return given;
  const book = { ...given, published: [...given.published, ...(previous ? [besides(previous, published)] : [])] };
  const today = { ...snapshotOf(book), release };
  const named = published && readEarlier(published, today, project);
  // --against may name a site's root, which can stand for the very release that is being built.
  const isItself = release !== undefined && named?.release === release;
  const own = previous?.snapshot ?? (isItself ? named : undefined);
  const earlier = laterOf(isItself ? undefined : named, own && snapshotBefore(own), against !== earlierRelease);
  if (!earlier && !own) return book;
  if (own) keepFormerIds(today, own);
  const comparison = earlier && compare(earlier, today);
  const snapshot: ReleaseSnapshot = comparison ? withCarriedHistory(comparison, own?.removed ?? []) : today;
  const forwarded = {
    ...book,
    forwards: [...book.forwards, ...formerIdsIn(snapshot)],
    data: { ...book.data, snapshot },
  };
  // Assign ids in a draft, so that the changes page knows which are taken. Its faults are dropped, since the real pass
  // reports them.
  const draft = nameBook({ ...forwarded, published: [] }, { ...project, diagnostics: new Diagnostics() });

  let result: Book = forwarded;
  if (comparison && [snapshot.options, snapshot.functions, snapshot.removed].some(({ length }) => length > 0)) {
    const page = new ChangesPage(draft, comparison, project);
    result = withChapters(forwarded, (root) => page.addTo(root, snapshot.removed));
    result = { ...result, data: { ...result.data, changes: page.topics } };
    snapshot.changesPage = page.name;
    if (release !== undefined) snapshot.baseline = baselineOf(comparison);
  }

  // Some anchors may vanish without being lost addresses: those inside a removed or moved entry, and an earlier
  // release's changes page and removal notes.
  const removed = new Set(snapshot.removed.flatMap(({ id, formerIds = [] }) => [id, ...formerIds]));
  const isExplained = ({ page, id, kind, title, generated }: PublishedAnchor): boolean => {
    const isRetired = kind === "removed" || (generated && title === draft.resolution.words.removedOptions);
    if (isRetired || page === named?.changesPage || page === own?.changesPage) return true;
    const owner = id.replace("-library-example-", "-library-").replace(/--.*/s, "");
    if (!generated || owner === id || draft.targets.ids.has(owner)) return false;
    return removed.has(owner) || draft.targets.follow({ page, id: owner }) !== undefined;
  };
  return { ...result, published: book.published.map((site) => withoutAnchors(site, isExplained)) };
}

const withoutAnchors = (
  { path, inventory }: PublishedSite,
  isLeftOut: (anchor: PublishedAnchor) => boolean,
): PublishedSite => ({
  path,
  inventory: { ...inventory, anchors: inventory.anchors.filter((anchor) => !isLeftOut(anchor)) },
});

/** Drops the anchors that `other` also has, so that a lost address is reported once. */
function besides(site: PublishedSite, other: PublishedSite | undefined): PublishedSite {
  const known = new Set(other?.inventory.anchors.map(addressText));
  return withoutAnchors(site, (anchor) => known.has(addressText(anchor)));
}

/**
 * Chooses what to compare with. The stored baseline wins if it is later, as when that release was deleted, unless the
 * user gave --against.
 */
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

function readEarlier(
  { path: against, inventory: published }: PublishedSite,
  today: Snapshot,
  project: Project,
): Snapshot | undefined {
  const { files, settings } = project;
  const site = basename(against) === INVENTORY ? dirname(against) : against;
  const file = join(site, SNAPSHOT);
  const snapshot = files.isFile(file) ? readSnapshot(file, project) : snapshotOfInventory(published, today);
  if (!snapshot || snapshot.release !== undefined || settings.release === undefined) return snapshot;
  // A site without a release name that was moved in among the releases is named after its folder.
  const parent = dirname(site);
  const isSibling =
    files.isFile(join(parent, RELEASES)) || [parent, join(parent, settings.release)].includes(settings.output ?? "");
  return isSibling ? { ...snapshot, release: basename(site) } : snapshot;
}

function withCarriedHistory(comparison: Comparison, ownRemoved: RemovedEntry[]): Snapshot {
  const { before, after } = comparison;
  const { release } = after;
  const ids = new Set([...after.options, ...after.functions].map(({ id }) => id));
  const snapshot: Snapshot = { ...after, removed: [] };
  for (const kind of ENTRY_KINDS) {
    const { kept, renamed, changed, removed } = comparison[kind];
    const previousEntries = new Map(kept.map((pair) => [pair.after, pair.before]));
    const merged = groupBy(renamed, (pair) => pair.after);
    const changes = groupBy(changed, (change) => change.after);
    snapshot[kind] = after[kind].map((entry): Entry => {
      const past = previousEntries.get(entry);
      if (past && !past.since && !past.formerIds && past.id === entry.id && !merged.has(entry) && !changes.has(entry))
        return entry;
      const fields = past ? (changes.get(entry) ?? []).map(({ field }) => field) : ["added"];
      const since = { ...past?.since, ...(release && Object.fromEntries(fields.map((field) => [field, release]))) };
      const predecessors = [entry, past ?? entry, ...(merged.get(entry) ?? []).map((pair) => pair.before)];
      const formerIds = new Set(predecessors.flatMap(({ id, formerIds = [] }) => [id, ...formerIds]));
      const unused = [...formerIds].filter((id) => !ids.has(id));
      return {
        ...entry,
        since: Object.keys(since).length > 0 ? since : undefined,
        formerIds: unused.length > 0 ? unused : undefined,
      };
    });
    const successors = successorsIn(comparison, kind);
    for (const entry of removed) {
      const { name, page, id, formerIds } = entry;
      const successor = successors.get(entry)?.id;
      snapshot.removed.push({ name, page, id, formerIds, removedIn: release, lastIn: before.release, successor });
    }
  }
  const isStillGone = ({ id }: RemovedEntry): boolean => !ids.has(id);
  const removed = [...snapshot.removed, ...before.removed];
  const told = new Set([...before.options, ...before.functions, ...removed].map(({ id }) => id));
  return { ...snapshot, removed: [...removed, ...ownRemoved.filter(({ id }) => !told.has(id))].filter(isStillGone) };
}

/** Redirects from each entry's former ids, which keep old links working after a module drops its alias. */
const formerIdsIn = ({ options, functions, removed }: Snapshot): Forward[] =>
  [...options, ...functions, ...removed].flatMap(({ page, id, formerIds = [] }) =>
    formerIds.map((former): Forward => ({ from: { page, id: former }, to: { page, id }, kind: "published" })),
  );
