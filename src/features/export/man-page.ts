import { optionsOf } from "../../core/model/book.js";
import type { Manual } from "../../core/model/manual.js";
import type { OutputFile } from "../../core/site/output.js";
import { titledFrame } from "../../writers/man/options.js";
import { writeReference } from "../../writers/reference.js";

/** The options as a man page, at the path where a Nix package has one. */
export function manPageFiles(name: string, manual: Manual): OutputFile[] {
  const render = (): string => writeReference(manual, { name: "man", frame: titledFrame(name) });
  return optionsOf(manual).length > 0 ? [{ path: `share/man/man5/${name}.5`, render }] : [];
}
