// A reference of Nix functions, from the doc comments in their files or from nixdoc's JSON.
import type { Feature } from "../../feature.js";

const CODES = {
  "invalid-nixdoc": "cause",
} as const;

declare module "../../core/diagnostics/codes.js" {
  interface CodeTable extends Readonly<typeof CODES> {}
}

export type { Exported, LibraryValue } from "./model.js";

export const countFunctions: typeof import("./output.js").countFunctions = async (...given) =>
  (await import("./output.js")).countFunctions(...given);

export const functions: Feature = {
  codes: CODES,
  includes: {
    functions: async (...given) => (await import("./include.js")).includeFunctions(...given),
    nixdoc: async (...given) => (await import("./nixdoc.js")).includeNixdoc(...given),
  },
  collections: { nixdoc: async (...given) => (await import("./nixdoc.js")).addNixdoc(...given) },
};
