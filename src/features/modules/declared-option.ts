import type { Place } from "../../core/diagnostics/origin.js";
import type { NixPosition } from "../../nix/eval/failure.js";
import type { ModuleFault } from "./faults.js";
import type { NixFiles } from "./nix-files.js";
import type { Sites } from "./sites.js";

export interface DeclaredOption extends Sites {
  name: string;
  /** The option whose type holds it. */
  parent?: DeclaredOption;
  /** The option's fields, in the shape of options.json. */
  fields: Record<string, unknown> & { loc: string[] };
  /** Set if the option is renamed, with its new name, or removed, with advice. */
  deprecation?: { successor?: string; advice?: string };
  faults: ModuleFault[];
}

export function placeOfOption({ sites }: DeclaredOption, files: NixFiles): Place {
  const site = sites.find(({ file }) => files.isOwn(file)) ?? sites[0] ?? { file: files.entry };
  return site.line ? files.placeOf(site as NixPosition) : { file: site.file };
}
