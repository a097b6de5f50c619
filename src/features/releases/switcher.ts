// The release switcher's badge, script and data, with which a page leads to the same place in another release.

import { dottedPrefixes } from "../../core/common/strings.js";
import { pageUrl, topFrom } from "../../core/common/url.js";
import { html } from "../../core/html/markup.js";
import type { Targets } from "../../core/model/targets.js";
import type { OutputFile } from "../../core/site/output.js";
import { dataFile, themeFile } from "../../core/site/pages/assets.js";
import type { Site } from "../../core/site/pages/site.js";
import type { PageView } from "../../core/site/pages/theme.js";
import type { PageParts } from "../../core/site/shell.js";
import { RENAMES_DATA, type Rename } from "./protocol.js";

const SCRIPT = "docbuild-releases.js";

export function switcherParts({ project, manual }: Site): PageParts {
  const { release } = project.settings;
  if (release === undefined) return {};
  return {
    // Without scripts the badge stays a link to the site's root, which forwards each page to the current release.
    badge: (view) => {
      const page = view?.page.name ?? "index.html";
      return html`\n<a class="release" href="${topFrom(page)}../${pageUrl(page)}" title="${manual.resolution.words.toCurrentRelease}" data-place="${view ? placeOf(view) : ""}">${release}</a>`;
    },
    scripts: [`assets/${SCRIPT}`],
  };
}

export const switcherFiles = ({ project, manual }: Site): OutputFile[] =>
  project.settings.release === undefined
    ? []
    : [themeFile(SCRIPT), dataFile(RENAMES_DATA, () => renamesIn(manual.targets))];

const renamesIn = ({ forwards }: Targets): Rename[] =>
  forwards.flatMap(({ from, target }): Rename[] =>
    from.id && target && from.id !== target.id ? [[from.id, target.id]] : [],
  );

/**
 * The id by which the switcher finds a page in another release. An option page uses its group's prefix, which outlives
 * its first option, and the front page needs none.
 */
function placeOf({ page, layout }: PageView): string {
  if (page === layout.pages[0]) return "";
  if (page.pieces[0]?.type !== "title") return page.start.id;
  const { id } = page.start;
  return dottedPrefixes(id).find((prefix) => layout.optionGroups.get(prefix)?.page === page) ?? id;
}
