// Several releases in one site, and what changed between them: aliases, the switcher, the changes page and `docbuild diff`.
import { dirname } from "node:path";
import type { Catalogue } from "../../core/settings/setting.js";
import type { Feature } from "../../feature.js";
import { filterFiles, filterParts, type ShownTopic } from "./changes/filter.js";
import { type ReleaseSnapshot, SNAPSHOT } from "./changes/model.js";
import { refuseReleaseName } from "./names.js";
import { switcherFiles, switcherParts } from "./switcher.js";

const SETTINGS = {
  changes: {
    shape: "switch",
    stage: "site",
    topic: "Releases",
    description: "Adds a page of what changed since the site that `against` names. A release always has it.",
    fallback: "off",
  },
  release: {
    shape: "text",
    stage: "site",
    topic: "Releases",
    argument: "NAME",
    refuse: refuseReleaseName,
    description: "Builds into a folder of this name in the output, beside the other releases.",
  },
  alias: {
    shape: "list",
    stage: "site",
    topic: "Releases",
    argument: "NAME",
    refuse: refuseReleaseName,
    description: "Another name that leads to this release. The root of the site follows `stable`.",
  },
} as const satisfies Catalogue;

declare module "../../core/settings/catalogue.js" {
  interface SettingTable extends Readonly<typeof SETTINGS> {}
}

declare module "../../core/settings/settings.js" {
  interface Settings {
    /** The previous release's folder, if it is used because `against` was not given. */
    earlierRelease?: string;
    /** The folder of this release, if it has been built before. */
    previousBuild?: string;
  }
}

declare module "../../core/model/book.js" {
  interface BookData {
    /** The book's options and functions with their history, if it was compared with an earlier release. */
    snapshot?: ReleaseSnapshot;
    /** The lines of the changes page, if there is one. */
    changes?: ShownTopic[];
  }
}

export const releases: Feature = {
  settings: SETTINGS,
  commands: {
    diff: { group: "Release", load: async () => (await import("./diff-command.js")).addDiff },
    releases: { group: "Release", load: async () => (await import("./releases-command.js")).addReleases },
  },
  async configure(settings) {
    const isPlain = settings.release === undefined && settings.alias.length === 0;
    return isPlain ? settings : (await import("./placement.js")).placeRelease(settings);
  },
  async prepare(book, project) {
    const { release, changes, against, isAddressCheck } = project.settings;
    // The next build of a site of releases has a changes page, which keeps the addresses of what was removed.
    const isForRelease =
      isAddressCheck && against && [against, dirname(against)].some((await import("./list-file.js")).hasReleases);
    if (release === undefined && !changes && !isForRelease) return book;
    return (await import("./changes/history.js")).withHistory(book, project);
  },
  async annotate(manual) {
    const { snapshot } = manual.data;
    return snapshot ? { marks: (await import("./changes/marks.js")).marksIn(manual, snapshot) } : {};
  },
  pageParts: (site) => ({ ...switcherParts(site), ...filterParts(site) }),
  outputs: [
    {
      paths: () => [SNAPSHOT],
      files: async (site) => [(await import("./changes/snapshot-file.js")).snapshotFile(site)],
    },
    { files: switcherFiles },
    { files: filterFiles },
  ],
  destination: async (settings) => (await import("./update.js")).destinationFor(settings),
  siteBehind: async (path) => (await import("./list-file.js")).releaseBehind(path),
};
