// Keeps examples true: links listings to the options and functions that they use, and tests them with `docbuild test`.
import { refuseMount, splitWords } from "../../core/model/name-tree.js";
import type { Catalogue } from "../../core/settings/setting.js";
import type { Feature } from "../../feature.js";

const SETTINGS = {
  mountedAt: {
    shape: "list",
    stage: "source",
    topic: "Sources",
    argument: "PLACE",
    refuse: (places) => splitWords(places).map(refuseMount).find(Boolean),
    description: "A place under which listings also set the options: `programs.pond`, `hosts.*` or `mkPond()`.",
  },
  untested: {
    shape: "list",
    stage: "check",
    topic: "Checking",
    argument: "GLOB",
    description: "Files whose examples `docbuild test` leaves out, from the source folder: `release-notes/**`.",
  },
} as const satisfies Catalogue;

const CODES = {
  "unknown-option": "error",
  "wrong-type": "error",
  "wrong-result": "error",
  "untested-results": "error",
  "unevaluated-example": "warning",
  undocumented: "warning",
  "invalid-example": "warning",
} as const;

declare module "../../core/settings/catalogue.js" {
  interface SettingTable extends Readonly<typeof SETTINGS> {}
}

declare module "../../core/diagnostics/codes.js" {
  interface CodeTable extends Readonly<typeof CODES> {}
}

export const examples: Feature = {
  settings: SETTINGS,
  codes: CODES,
  commands: {
    test: { group: "Check", load: async () => (await import("./command.js")).addTest },
  },
  async annotate(manual, { settings, hints }) {
    if (manual.code.length === 0) return {};
    const { notes, usages } = (await import("./listings/resolver.js")).resolveListings(
      manual,
      settings,
      hints ? "checking" : "linking",
    );
    if (hints) (await import("./check-options.js")).checkOptions(usages, manual, settings, hints);
    return notes;
  },
};
