// A folder that was written for ndg: every file that no other includes is a page, at its own path.

import { join } from "node:path";
import type { Feature } from "../../feature.js";
import type { NdgToml } from "./ndg-toml.js";
import { isNdgFolder } from "./recognise.js";

declare module "../../core/settings/settings.js" {
  interface Settings {
    ndgToml?: NdgToml;
  }
}

export const ndg: Feature = {
  async configure(settings, files, { diagnostics }) {
    const { source, folder, sourceKind = "ndg" } = settings;
    const candidates = source === folder && sourceKind === "ndg" ? [".", ".."] : [];
    const file = candidates.map((way) => join(folder, way, "ndg.toml")).find((path) => files.isFile(path));
    return file ? (await import("./ndg-toml.js")).withNdgToml(settings, file, files, diagnostics) : settings;
  },
  sources: [
    {
      kind: "ndg",
      description: "a folder for ndg",
      recognises: isNdgFolder,
      reader: async () => (await import("./source.js")).NDG_READER,
    },
  ],
};
