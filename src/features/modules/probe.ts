import { shortHash } from "../../core/common/names.js";
import type { Project } from "../../core/settings/project.js";
import { DeclaredOptions } from "./declared.js";
import type { ModuleFault } from "./faults.js";
import { NixFiles } from "./nix-files.js";
import { nixpkgsOf } from "./nixpkgs-folder.js";
import { evaluationOf } from "./obtain.js";
import { outputReference } from "./reference.js";

/** What the evaluation of a module shows. */
export interface ModuleProbe {
  /** The names of the options that it lists. */
  options: ReadonlySet<string>;
  /** Equal for modules whose options are the same in every field, wherever they are declared. */
  fingerprint?: string;
  /** The first of its errors. */
  fault?: ModuleFault;
}

/** Evaluates a module of a flake, or with `members` each of a set, and reports nothing. */
export async function probeModules(
  folder: string,
  attribute: string[],
  members: string[] | undefined,
  project: Project,
): Promise<ModuleProbe[]> {
  const probe = async (attribute: string[]): Promise<ModuleProbe> => {
    const reference = outputReference(folder, attribute);
    const evaluation = await evaluationOf(reference, project);
    if (!evaluation) return { options: new Set() };
    const files = new NixFiles(reference, nixpkgsOf(evaluation.tree), project, evaluation.origin);
    const { options, errors } = new DeclaredOptions(evaluation, files);
    const listed = [...options.values()].filter(({ deprecation }) => !deprecation);
    return {
      options: new Set(listed.map(({ name }) => name)),
      fingerprint: shortHash(JSON.stringify(listed.map(({ fields }) => ({ ...fields, declarations: undefined })))),
      fault: errors[0],
    };
  };
  if (!members) return [await probe(attribute)];
  // One run of Nix for the whole set, from which each member then takes its branch.
  await evaluationOf(outputReference(folder, attribute), project);
  const probes: ModuleProbe[] = [];
  for (const name of members) probes.push(await probe([...attribute, name]));
  return probes;
}
