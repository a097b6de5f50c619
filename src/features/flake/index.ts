// A whole flake as a source: its README and guides, and a chapter for each system's modules, its lib and its packages.
import { basename } from "node:path";
import type { Catalogue } from "../../core/settings/setting.js";
import type { Settings } from "../../core/settings/settings.js";
import type { Feature } from "../../feature.js";
import type { FlakeManual } from "./source.js";

const SETTINGS = {
  inputs: {
    shape: "switch",
    stage: "source",
    topic: "Sources",
    description: "Adds the modules and `lib` of each direct input, other than Nixpkgs, to the manual of a `flake.nix`.",
    fallback: "off",
  },
} as const satisfies Catalogue;

const CODES = {
  "invalid-flake": "cause",
  "unevaluated-output": "warning",
} as const;

declare module "../../core/settings/catalogue.js" {
  interface SettingTable extends Readonly<typeof SETTINGS> {}
}

declare module "../../core/diagnostics/codes.js" {
  interface CodeTable extends Readonly<typeof CODES> {}
}

declare module "../../core/settings/settings.js" {
  interface Settings {
    /** The folder of the flake that was named as the source. `source` is then its book, if it has one. */
    flake?: string;
  }
}

declare module "../../core/model/book.js" {
  interface BookData {
    flake?: FlakeManual;
  }
}

export type { Chapter } from "./chapters.js";
export { escaped, includeBlock } from "./markdown.js";
export type { FlakeManual };

const isFlake = ({ source, folder }: Settings): boolean => source !== folder && basename(source) === "flake.nix";

export const flake: Feature = {
  settings: SETTINGS,
  codes: CODES,
  configure: async (settings, ...rest) =>
    isFlake(settings) ? (await import("./settings.js")).withFlake(settings, ...rest) : settings,
  sources: [
    {
      description: "a flake",
      recognises: ({ settings }) => isFlake(settings),
      reader: async () => (await import("./source.js")).FLAKE_READER,
    },
  ],
  includes: { packages: async (...given) => (await import("./packages.js")).includePackages(...given) },
  async complete(loaded, assembler) {
    const { flake } = assembler.project.settings;
    return flake ? (await import("./source.js")).addOutputs(flake, loaded, assembler) : loaded;
  },
};
