import type { Request } from "../../core/diagnostics/origin.js";
import type { Project } from "../../core/settings/project.js";
import type { NixFailure } from "../../nix/eval/failure.js";
import type { TreeNode } from "./evaluation.js";
import { errorOf, type ModuleFault } from "./faults.js";
import { NixFiles } from "./nix-files.js";
import { nixpkgsOf } from "./nixpkgs-folder.js";
import { evaluationOf } from "./obtain.js";
import { type OutputReader, outputReference } from "./reference.js";

/** An output of a flake that is no module, as the tree that its reader makes. */
export interface EvaluatedOutput {
  tree: TreeNode;
  files: NixFiles;
  /** Explains the failure of a node. `what` names that node. */
  faultOf(failure: NixFailure, what: string): ModuleFault;
}

const MEND_OUTPUT = 'mend it; "nix flake show --show-trace" tells how it came to this';

/** Undefined once a fault is reported. */
export async function readOutput(
  reader: OutputReader,
  folder: string,
  attribute: string[],
  project: Project,
  requestedAt?: Request,
): Promise<EvaluatedOutput | undefined> {
  const reference = outputReference(folder, attribute, reader);
  const evaluation = await evaluationOf(reference, project, requestedAt);
  if (!evaluation) return undefined;
  const { tree, origin } = evaluation;
  const files = new NixFiles(reference, nixpkgsOf(tree), project, origin);
  return { tree, files, faultOf: (failure, what) => errorOf(failure, what, files, undefined, MEND_OUTPUT) };
}
