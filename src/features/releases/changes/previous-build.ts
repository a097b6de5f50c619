// The earlier build of the release that is being rebuilt, whose history and addresses carry over.

import { join } from "node:path";
import { readInventory } from "../../../core/addresses/inventory.js";
import { Files } from "../../../core/host/files.js";
import type { PublishedSite } from "../../../core/model/address.js";
import { FUNCTION_PREFIX } from "../../../core/model/book.js";
import { idFromName } from "../../../core/model/option-id.js";
import type { Project } from "../../../core/settings/project.js";
import type { Baseline, ReleaseSnapshot } from "./model.js";
import { type Comparison, ENTRY_KINDS, type Entry, type EntryKind, SNAPSHOT, type Snapshot } from "./model.js";
import { readSnapshot } from "./stored.js";

interface PreviousBuild extends PublishedSite {
  snapshot?: ReleaseSnapshot;
}

export function readPreviousBuild(project: Project): PreviousBuild | undefined {
  const { previousBuild: folder } = project.settings;
  if (folder === undefined) return undefined;
  // Read with a separate `Files`, so that these files, which are about to be replaced, are neither sources nor watched.
  const files = new Files({ ...project, journal: undefined }, project.files.confinement);
  const inventory = readInventory(folder, { ...project, files });
  const file = join(folder, SNAPSHOT);
  const snapshot = files.isFile(file) ? readSnapshot(file, { ...project, files }) : undefined;
  return inventory && { path: folder, inventory, snapshot };
}

export function baselineOf(comparison: Comparison): Baseline {
  const { release, hasOnlyNames } = comparison.before;
  const baseline: Baseline = { release, hasOnlyNames, changedIds: [], options: [], functions: [] };
  for (const kind of ENTRY_KINDS) {
    const { added, removed, renamed, changed, kept } = comparison[kind];
    const now = new Set([...added, ...[...renamed, ...changed].map(({ after }) => after)]);
    const pairs = [...renamed, ...kept.filter(({ after }) => now.has(after))];
    const then = new Set([...removed, ...pairs.map(({ before }) => before)]);
    for (const { id } of now) baseline.changedIds.push(id);
    baseline[kind] = comparison.before[kind].filter((entry) => then.has(entry));
  }
  return baseline;
}

/** Reconstructs the release that a snapshot was compared with, which may have been deleted since. */
export function snapshotBefore(own: ReleaseSnapshot): Snapshot | undefined {
  const baseline = own.baseline ?? (own.changesPage === undefined ? undefined : baselineOfNames(own));
  if (!baseline) return undefined;
  const changed = new Set(baseline.changedIds);
  const entries = (kind: EntryKind): Entry[] => [...own[kind].filter(({ id }) => !changed.has(id)), ...baseline[kind]];
  return {
    release: baseline.release,
    hasOnlyNames: baseline.hasOnlyNames,
    options: entries("options"),
    functions: entries("functions"),
    removed: own.removed.filter(({ removedIn }) => removedIn !== own.release),
  };
}

/** Derives a baseline of names from `since` and `removed`, for a snapshot of docbuild 0.2, which stored none. */
function baselineOfNames({ release, options, functions, removed }: Snapshot): Baseline {
  const went = removed.filter(({ removedIn }) => removedIn === release);
  const entries = went.map(({ name, page, id, formerIds }): Entry => {
    const idPrefix = id.startsWith(FUNCTION_PREFIX) ? FUNCTION_PREFIX : id.slice(0, -idFromName(name).length);
    return { name, page, id, formerIds, idPrefix };
  });
  return {
    release: went[0]?.lastIn,
    hasOnlyNames: true,
    changedIds: [...options, ...functions].filter(({ since }) => since?.added === release).map(({ id }) => id),
    options: entries.filter(({ idPrefix }) => idPrefix !== FUNCTION_PREFIX),
    functions: entries.filter(({ idPrefix }) => idPrefix === FUNCTION_PREFIX),
  };
}
