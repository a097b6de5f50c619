// The script, the styles and the data with which a reader narrows the changes page.

import { pageUrl } from "../../../core/common/url.js";
import { toHast } from "../../../core/html/hast.js";
import type { Address } from "../../../core/model/address.js";
import type { Block } from "../../../core/model/nodes.js";
import type { Words } from "../../../core/model/words.js";
import type { OutputFile } from "../../../core/site/output.js";
import { dataFile, themeFile } from "../../../core/site/pages/assets.js";
import { printRecord } from "../../../core/site/pages/records.js";
import type { Site } from "../../../core/site/pages/site.js";
import type { PageParts } from "../../../core/site/shell.js";
import { CHANGES_DATA, type ListedTopic } from "../protocol.js";

/** A topic as the page shows it. Each line has the names by which the filter finds it. */
export interface ShownTopic {
  title: keyof Words;
  canBreak: boolean;
  lines: { names: string[]; blocks: Block[] }[];
}

const [SCRIPT, STYLES] = ["docbuild-changes.js", "docbuild-changes.css"];

export const filterParts = ({ manual }: Site): PageParts => ({
  assetsOf: ({ page }) =>
    page.declared === manual.data.snapshot?.changesPage
      ? { scripts: [`assets/${SCRIPT}`], stylesheets: [`assets/${STYLES}`] }
      : undefined,
});

export function filterFiles({ manual, layouts: [layout] }: Site): OutputFile[] {
  const { changes } = manual.data;
  if (!changes) return [];
  // The chapter's pages all lie at the top of the site, so one URL serves them all.
  const hrefOf = (address: Address): string => pageUrl(layout.pageOf(address)?.name ?? "", address.id);
  const listed = ({ title, canBreak, lines }: ShownTopic): ListedTopic => ({
    title: layout.words[title],
    canBreak,
    lines: lines.map(({ names, blocks }) => ({
      names,
      html: printRecord(layout.records.compile(toHast, blocks), hrefOf),
    })),
  });
  return [themeFile(SCRIPT), themeFile(STYLES), dataFile(CHANGES_DATA, () => changes.map(listed))];
}
