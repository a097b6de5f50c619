// unified's plugins: remark's get each text after it is parsed, and rehype's the content of each page.
import type { Catalogue } from "../../core/settings/setting.js";
import type { Feature } from "../../feature.js";

const SETTINGS = {
  remarkPlugin: {
    shape: "plugins",
    stage: "source",
    topic: "Sources",
    argument: "MODULE",
    description: "A remark plugin, by its path or package name. It gets each file, description and doc comment.",
  },
  rehypePlugin: {
    shape: "plugins",
    stage: "site",
    topic: "Sources",
    argument: "MODULE",
    description: "A rehype plugin, by its path or package name. It gets the content of each page.",
  },
} as const satisfies Catalogue;

const CODES = {
  "plugin-failed": "fatal",
  "plugin-error": "error",
  "plugin-warning": "warning",
  "plugin-unsupported": "warning",
} as const;

declare module "../../core/settings/catalogue.js" {
  interface SettingTable extends Readonly<typeof SETTINGS> {}
}

declare module "../../core/diagnostics/codes.js" {
  interface CodeTable extends Readonly<typeof CODES> {}
}

export const plugins: Feature = {
  settings: SETTINGS,
  codes: CODES,
  async plugins(settings, host) {
    const hasAny = settings.remarkPlugin !== undefined || settings.rehypePlugin !== undefined;
    return hasAny ? (await import("./load.js")).loadPlugins(settings, host) : {};
  },
};
