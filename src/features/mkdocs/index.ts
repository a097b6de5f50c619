// A site that was written for MkDocs and its theme Material, read as it is and with every address that MkDocs gave it.
import { join } from "node:path";
import type { Feature } from "../../feature.js";
import type { MkdocsYml } from "./mkdocs-yml.js";

declare module "../../core/settings/settings.js" {
  interface Settings {
    mkdocsYml?: MkdocsYml;
  }
}

const CONFIG_FILES = ["mkdocs.yml", "mkdocs.yaml"];

/** How far above the pages their mkdocs.yml is looked for. */
const ABOVE = [".", "..", "../.."];

export const mkdocs: Feature = {
  async configure(settings, files) {
    const { source, folder, sourceKind = "mkdocs" } = settings;
    const candidates =
      source === folder && sourceKind === "mkdocs"
        ? ABOVE.flatMap((way) => CONFIG_FILES.map((name) => join(folder, way, name))).filter((file) =>
            files.isFile(file),
          )
        : [];
    return candidates.length > 0
      ? (await import("./mkdocs-yml.js")).withMkdocsYml(settings, candidates, files)
      : settings;
  },
  sources: [
    {
      kind: "mkdocs",
      description: "an MkDocs site",
      configFiles: CONFIG_FILES,
      outlineWith: async (...given) => (await import("./source.js")).outlineWith(...given),
      recognises: ({ settings }) => settings.mkdocsYml !== undefined,
      reader: async (project) => (await import("./source.js")).readerOf(project),
    },
  ],
};
