// One side of `docbuild diff`.
import { basename, join } from "node:path";
import { isMarkdownName, MANIFEST } from "../../common/names.js";
import type { Project } from "../../config/project.js";
import type { Snapshot } from "../../model/snapshot.js";
import { loadBook } from "../../sources/index.js";
import { formerAddressesIn, parseRedirects } from "../redirects/file.js";
import { INVENTORY, readInventory } from "../redirects/inventory.js";
import { snapshotOf, snapshotOfInventory } from "./snapshot.js";
import { readSnapshot, SNAPSHOT } from "./stored.js";

/** The options and functions of a built site, or of any source. */
export async function loadSnapshot(project: Project): Promise<Snapshot | undefined> {
  const { settings, files, diagnostics } = project;
  const { source, folder } = settings;
  if (source === folder ? isBuilt(project) : [INVENTORY, SNAPSHOT].includes(basename(source))) return readSite(project);
  const book = await loadBook(project);
  const origin = settings.redirects === undefined ? undefined : files.text(settings.redirects);
  return book && snapshotOf(book, formerAddressesIn(origin && parseRedirects(origin, diagnostics)));
}

/** A manual's source may hold another site's inventory, and a host may drop the manifest. */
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
