// What a release holds so that its pages can lead to the same place in another.
import { RENAMES_DATA, type Rename } from "../../browser/protocol.js";
import type { Targets } from "../../model/targets.js";
import type { OutputFile } from "../output.js";
import { dataFile, themeFile } from "../pages/assets.js";
import type { Layout, Page } from "../pages/layout.js";

export const SWITCHER_SCRIPT = "docbuild-releases.js";

export const switcherFiles = (targets: Targets): OutputFile[] => [
  themeFile(SWITCHER_SCRIPT),
  dataFile(RENAMES_DATA, () => renamesIn(targets)),
];

function renamesIn({ formerAddresses, formerIds }: Targets): Rename[] {
  const written = formerAddresses.map(({ id, successor }): Rename => [id, successor]);
  const generated = [...formerIds.values()].flatMap((ids) => Array.from(ids, ([id, now]): Rename => [id, now.id]));
  return [...written, ...generated].filter(([former, id]) => former && former !== id);
}

/** The id that a page stands for. A group of options outlives its first member, and every release has a front page. */
export function placeOf(page: Page, layout: Layout): string {
  if (page === layout.pages[0]) return "";
  if (page.pieces[0]?.type !== "title") return page.start.id;
  const { id } = page.start;
  const prefixes = [...Array.from(id.matchAll(/\./g), ({ index }) => id.slice(0, index)), id];
  return prefixes.find((prefix) => layout.optionGroups.get(prefix)?.page === page) ?? id;
}
