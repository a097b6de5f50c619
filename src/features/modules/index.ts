// Options straight from Nix modules or a flake's outputs, which Nix evaluates.

import type { Feature } from "../../feature.js";
import { moduleReferenceOf, withBlockKeys } from "./reference.js";

const CODES = {
  "invalid-module": "cause",
  "unevaluated-field": "warning",
  "recursive-option": "warning",
  "missing-host": "warning",
  "hidden-options": "warning",
  "other-nixpkgs": "warning",
  "unknown-rename-target": "warning",
} as const;

declare module "../../core/diagnostics/codes.js" {
  interface CodeTable extends Readonly<typeof CODES> {}
}

export type { ModuleFault } from "./faults.js";
export type { ModuleProbe } from "./probe.js";

export const probeModules: typeof import("./probe.js").probeModules = async (...given) =>
  (await import("./probe.js")).probeModules(...given);

export type { TreeNode } from "./evaluation.js";
export type { EvaluatedOutput } from "./output.js";
export { moduleReferenceOf };

export const readOutput: typeof import("./output.js").readOutput = async (...given) =>
  (await import("./output.js")).readOutput(...given);

export const modules: Feature = {
  codes: CODES,
  optionReaders: [
    (path, files) => {
      const modules = moduleReferenceOf(path, files);
      return (
        modules &&
        (async (request, ...rest) =>
          (await import("./read.js")).readModules(withBlockKeys(modules, request), request, ...rest))
      );
    },
  ],
};
