import { pageUrl } from "../common/url.js";
import type { Inventory } from "../model/address.js";
import type { ExternalTarget } from "../model/manual.js";
import type { Inline } from "../model/nodes.js";
import { inlineCode, text } from "../model/nodes.js";
import type { Project } from "../settings/project.js";
import { readInventory } from "./inventory.js";

/** The ids of other manuals. Links go to their declared addresses, which are the ones that never die. */
export function readExternals(project: Project): ReadonlyMap<string, ExternalTarget> {
  const manuals = Object.entries(project.settings.external ?? {}).map(
    ([path, base]) => [readInventory(path, project), base] as const,
  );
  return project.cache.get("externals", manuals.flat(), () => externalsIn(manuals));
}

function externalsIn(manuals: (readonly [Inventory | undefined, base: string])[]): Map<string, ExternalTarget> {
  const externals = new Map<string, ExternalTarget>();
  for (const [inventory, base] of manuals) {
    const folder = base.replace(/[?#].*/s, "").replace(/\/[^/]*\.x?html?$|\/?$/, "/");
    for (const { page, id, kind, label = id } of inventory?.anchors ?? []) {
      if (externals.has(id)) continue;
      const isOption = kind === "option";
      const shown: Inline = isOption
        ? { type: "role", name: "option", value: label }
        : kind === "function"
          ? inlineCode(label)
          : text(label);
      externals.set(id, { url: folder + pageUrl(page, id), name: label, label: [shown], isOption });
    }
  }
  return externals;
}
