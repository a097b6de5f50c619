// Options straight from Nix modules or a flake's outputs, which Nix evaluates.
import type { Project } from "../../core/settings/project.js";
import type { Feature } from "../../feature.js";
import type { FlakeReader } from "./flake-reader.js";
import { moduleReferenceOf, withBlockKeys } from "./reference.js";

const CODES = {
  "invalid-module": "cause",
  "unevaluated-field": "warning",
  "recursive-option": "warning",
  "missing-host": "warning",
  "other-nixpkgs": "warning",
} as const;

declare module "../../core/diagnostics/codes.js" {
  interface CodeTable extends Readonly<typeof CODES> {}
}

export type { FlakeReader, ProbeResult } from "./flake-reader.js";

export const openFlake = async (folder: string, project: Project): Promise<FlakeReader> =>
  new (await import("./flake-reader.js")).FlakeReader(folder, project);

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
