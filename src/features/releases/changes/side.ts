// Loads the old or the new version that `docbuild diff` compares.

import { basename, join } from "node:path";
import { INVENTORY, readInventory } from "../../../core/addresses/inventory.js";
import { isMarkdownName, MANIFEST } from "../../../core/common/names.js";
import type { Project } from "../../../core/settings/project.js";
import type { Context } from "../../../feature.js";
import { loadBook } from "../../../pipeline.js";
import { SNAPSHOT, type Snapshot } from "./model.js";
import { snapshotOf, snapshotOfInventory } from "./snapshot.js";
import { readSnapshot } from "./stored.js";

/** The options and functions of a built site, or of any source. */
export async function loadSnapshot(project: Context): Promise<Snapshot | undefined> {
  const { settings } = project;
  const { source, folder } = settings;
  if (source === folder ? isBuilt(project) : [INVENTORY, SNAPSHOT].includes(basename(source))) return readSite(project);
  const book = await loadBook({ ...project, settings: { ...settings, against: undefined } });
  return book && snapshotOf(book);
}

/**
 * Whether a folder is a built site. An inventory alone is no proof, since a source may hold one, and a host may drop
 * the manifest.
 */
function isBuilt({ settings: { folder }, files }: Project): boolean {
  const names = files.list(folder);
  return names.includes(INVENTORY) && (names.includes(MANIFEST) || !names.some(isMarkdownName));
}

function readSite(project: Project): Snapshot | undefined {
  const { settings, files } = project;
  const { folder } = settings;
  if (files.isFile(join(folder, SNAPSHOT))) return readSnapshot(join(folder, SNAPSHOT), project);
  const inventory = readInventory(folder, project);
  return inventory && snapshotOfInventory(inventory);
}
