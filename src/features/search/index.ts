// The offline search: its index in the site, its dialog in the browser, and `docbuild search`.

import { html } from "../../core/html/markup.js";
import type { Catalogue } from "../../core/settings/setting.js";
import type { Feature } from "../../feature.js";

const SETTINGS = {
  search: {
    shape: "switch",
    stage: "site",
    topic: "Output",
    default: true,
    negation: "Leaves the search out.",
    description: "Gives the site a search.",
    fallback: "on",
  },
} as const satisfies Catalogue;

const CODES = {
  "no-search-index": "fatal",
  "unsearched-manual": "warning",
} as const;

declare module "../../core/settings/catalogue.js" {
  interface SettingTable extends Readonly<typeof SETTINGS> {}
}

declare module "../../core/diagnostics/codes.js" {
  interface CodeTable extends Readonly<typeof CODES> {}
}

export const search: Feature = {
  settings: SETTINGS,
  codes: CODES,
  commands: {
    search: { group: "Convert and query", load: async () => (await import("./command.js")).addSearch },
  },
  pageParts({ project, manual }) {
    const { words } = manual.resolution;
    const searchButton = html`<button type="button" class="search-button" hidden="" aria-label="${words.search}" aria-keyshortcuts="/ Control+K"><span>${words.search}</span><kbd>/</kbd></button>`;
    return project.settings.search ? { searchButton } : {};
  },
  outputs: [
    {
      files: async (site, extensions) =>
        site.project.settings.search ? (await import("./files.js")).searchFiles(site, extensions) : [],
    },
  ],
};
