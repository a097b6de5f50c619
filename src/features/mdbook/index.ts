// A book that was written for mdBook, read as it is and with every address that mdBook gave it.

import { join } from "node:path";
import type { Feature } from "../../feature.js";
import type { BookToml } from "./book-toml.js";

declare module "../../core/settings/settings.js" {
  interface Settings {
    bookToml?: BookToml;
  }
}

/** The files that mark a folder as an mdBook, or as the folder of its chapters. */
const MARKS = ["book.toml", "book.toml.in", "SUMMARY.md", "SUMMARY.md.in"];

export const mdbook: Feature = {
  async configure(settings, files, host) {
    const { source, folder, sourceKind = "mdbook" } = settings;
    const mayBeBook =
      source === folder && sourceKind === "mdbook" && MARKS.some((name) => files.isFile(join(folder, name)));
    return mayBeBook ? (await import("./book-toml.js")).withBookToml(settings, files, host.diagnostics) : settings;
  },
  sources: [
    {
      kind: "mdbook",
      description: "an mdBook",
      configFiles: ["book.toml"],
      outlineWith: async (...given) => (await import("./source.js")).outlineWith(...given),
      async recognises(project) {
        const { source, folder, bookToml } = project.settings;
        if (bookToml) return true;
        const hasSummary = source === folder && project.files.isFile(join(folder, "SUMMARY.md"));
        return hasSummary && (await import("./source.js")).hasOutline(project);
      },
      reader: async (project) => (await import("./source.js")).readerOf(project),
    },
  ],
};
