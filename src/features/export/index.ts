// A manual in other formats: EPUB, PDF or one Markdown file, its options as a man page or the like, and `llms.txt`.
import type { Catalogue } from "../../core/settings/setting.js";
import type { Feature } from "../../feature.js";

const SETTINGS = {
  manPage: {
    shape: "text",
    stage: "site",
    topic: "Output",
    argument: "NAME",
    refuse: (name) => (/^\w[\w.+-]*$/.test(name) ? undefined : "it must be a name of letters, digits and dashes"),
    description: "Adds the options, if there are any, as the man page `share/man/man5/NAME.5`.",
  },
  llms: {
    shape: "switch",
    stage: "site",
    topic: "Output",
    description: "Adds `llms.txt`, and each page as Markdown beside it, for language models.",
    fallback: "off",
  },
} as const satisfies Catalogue;

const CODES = {
  "browser-unavailable": "fatal",
  "print-failed": "fatal",
} as const;

declare module "../../core/settings/catalogue.js" {
  interface SettingTable extends Readonly<typeof SETTINGS> {}
}

declare module "../../core/diagnostics/codes.js" {
  interface CodeTable extends Readonly<typeof CODES> {}
}

export const exporting: Feature = {
  settings: SETTINGS,
  codes: CODES,
  commands: {
    export: { group: "Convert and query", load: async () => (await import("./export-command.js")).addExport },
    options: { group: "Convert and query", load: async () => (await import("./options-command.js")).addOptions },
  },
  outputs: [
    {
      files: async ({ manual, project: { settings } }) =>
        settings.manPage ? (await import("./man-page.js")).manPageFiles(settings.manPage, manual) : [],
    },
    {
      paths: ({ llms }) => (llms ? ["llms.txt"] : []),
      files: async (site) => (site.project.settings.llms ? (await import("./markdown/llms.js")).llmsFiles(site) : []),
    },
  ],
};
