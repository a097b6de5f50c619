import { dirname, join, resolve } from "node:path";
import { isNixName, splitAttribute } from "../../core/common/names.js";
import type { Request } from "../../core/diagnostics/origin.js";
import type { Files } from "../../core/host/files.js";
import { statOf } from "../../core/host/paths.js";
import { splitName } from "../../core/model/name-tree.js";
import { nixName } from "../../nix/print.js";

/** A `.nix` file, an attribute of its value, or an output of the flake in a folder. */
export interface ModuleReference {
  /** The whole reference as one string, such as `/path/to/flake#attribute`. */
  name: string;
  /** The Nix file to evaluate. Absent for a flake's output. */
  file?: string;
  folder: string;
  attribute: string[];
  /** The file in nix/reader that makes a tree of the value, if that is no module. */
  reader?: OutputReader;
  /** The host and the file of arguments that an options block names, and the lines that name them. */
  within?: string;
  args?: string;
  withinAt?: Request;
  argsAt?: Request;
}

export type OutputReader = "outputs" | "functions" | "packages";

/** An output of the flake in a folder. Its name is also the key of a builder's evaluation. */
export function outputReference(folder: string, attribute: string[], reader?: OutputReader): ModuleReference {
  const name = `${folder}#${attribute.map(nixName).join(".")}`;
  return { name: reader ? `${name} ${reader}` : name, folder, attribute, reader };
}

/** Parses a path as a reference to modules. Undefined if it is neither a folder nor a Nix file. */
export function moduleReferenceOf(path: string, files: Files): ModuleReference | undefined {
  const [place, attribute] = statOf(path) ? [path] : splitAttribute(path);
  const base = resolve(place);
  const name = attribute === undefined ? base : `${base}#${attribute}`;
  const parts = attribute ? splitName(attribute) : [];
  const isFolder = files.isFolder(base);
  if (!isFolder && !isNixName(base)) return undefined;
  const isFlake =
    parts.length > 0 &&
    (isFolder
      ? files.isFile(join(base, "flake.nix")) || !files.isFile(join(base, "default.nix"))
      : base.endsWith("/flake.nix"));
  const folder = isFolder ? base : dirname(base);
  return { name, folder, attribute: parts, file: isFlake ? undefined : isFolder ? join(base, "default.nix") : base };
}

/** A reference with what its block says of the evaluation. nix/manual.nix makes the same name. */
export function withBlockKeys(
  source: ModuleReference,
  { within, args, withinAt, argsAt }: Pick<ModuleReference, "within" | "args" | "withinAt" | "argsAt">,
): ModuleReference {
  const name = source.name + (within ? ` within ${within}` : "") + (args ? ` args ${args}` : "");
  return { ...source, name, within, args, withinAt, argsAt };
}

/** The file that evaluation starts in. */
export const entryFileOf = ({ file, folder }: ModuleReference): string => file ?? join(folder, "flake.nix");

/** The original folders of an evaluation that the Nix builder made, for mapping its paths back. */
export interface BuilderOrigin {
  root: string;
  /** The copy of `root` that the build has. */
  copy: string;
  home: string;
}
