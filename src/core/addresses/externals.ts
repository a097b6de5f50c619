import { memoize } from "../common/memoize.js";
import { pageUrl } from "../common/url.js";
import type { Inventory } from "../model/address.js";
import type { ExternalTarget } from "../model/manual.js";
import type { Inline } from "../model/nodes.js";
import { inlineCode, text } from "../model/nodes.js";
import type { Project } from "../settings/project.js";
import { readInventory } from "./inventory.js";

/** Reads the ids of other manuals. Links use their declared addresses, which stay valid between releases. */
export function readExternals(project: Project): ReadonlyMap<string, ExternalTarget> {
  let externals = NONE;
  for (const [path, base] of Object.entries(project.settings.external ?? {})) {
    const inventory = readInventory(path, project);
    if (inventory) externals = withManual(externals, inventory, base);
  }
  return externals;
}

/** The address of a manual's folder, given that or one of its pages. */
export const folderUrlOf = (base: string): string => base.replace(/[?#].*/s, "").replace(/\/[^/]*\.x?html?$|\/?$/, "/");

const NONE: ReadonlyMap<string, ExternalTarget> = new Map();

const withManual = memoize((earlier: typeof NONE, { anchors }: Inventory, base: string): typeof NONE => {
  const externals = new Map(earlier);
  const folder = folderUrlOf(base);
  for (const { page, id, kind, label = id } of anchors) {
    if (externals.has(id)) continue;
    const isOption = kind === "option";
    const shown: Inline = isOption
      ? { type: "role", name: "option", value: label }
      : kind === "function"
        ? inlineCode(label)
        : text(label);
    externals.set(id, { url: folder + pageUrl(page, id), name: label, label: [shown], isOption });
  }
  return externals;
});
