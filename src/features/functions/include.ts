import { resolve } from "node:path";
import type { Assembler } from "../../core/book/assembler.js";
import { type KeyValue, readKeys } from "../../core/book/include-keys.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import { resolveFrom } from "../../core/host/paths.js";
import type { Section } from "../../core/model/book.js";
import { splitWords } from "../../core/model/name-tree.js";
import type { Include } from "../../core/model/nodes.js";
import type { Project } from "../../core/settings/project.js";
import { moduleReferenceOf } from "../modules/index.js";
import { FileLibraries } from "./files.js";

const KEYS = { required: ["source", "prefix"], optional: ["title", "id", "aliases", "exclude"] } as const;

/** Sections with the documented exports of a Nix file, of each file of a folder, or of a flake's output. */
export async function includeFunctions(block: Include, parent: Section, assembler: Assembler): Promise<void> {
  const { project } = assembler;
  const { files, diagnostics } = project;
  const keys = readKeys(block, KEYS, parent.origin, diagnostics);
  if (!keys) return;
  const refuse = (key: KeyValue | undefined, message: string, hint = "remove this line"): void =>
    key && diagnostics.report("invalid-include", message, key.request(), hint);
  const source = resolveFrom(parent.origin.file, keys.source.value);
  const reference = moduleReferenceOf(source, files);
  const output = reference && !reference.file ? reference : undefined;
  if (!files.permits(output?.folder ?? source, keys.source.request)) return;
  const request = { ...keys, parent };
  let isEmpty: boolean;
  if (output) {
    refuse(keys.aliases, '"aliases" is for files, since Nix tells all the names in an output');
    const { includeOutput } = await import("./output.js");
    isEmpty = await includeOutput(output, wordsOf(keys.exclude), request, assembler);
  } else if (files.isFolder(source)) {
    for (const key of ["title", "id"] as const) {
      const message = `"${key}" is for one file, and a folder gives a section for each`;
      refuse(keys[key], message, "remove this line, and write a heading above the block");
    }
    isEmpty = await new FileLibraries(request, excludedBy(keys.exclude, source, project), assembler).addFolder(source);
  } else {
    refuse(keys.exclude, '"exclude" is for a folder, and the source is none');
    isEmpty = await new FileLibraries(request, [], assembler).addFile(source);
  }
  if (!isEmpty) return;
  const hint = `put a /** … */ comment above a name that ${output ? "the flake itself defines" : "the file's own text exports"}`;
  diagnostics.report("empty-include", `${keys.source.value} has no documented export`, keys.source.request(), hint);
}

const wordsOf = (key: KeyValue | undefined): string[] => splitWords(key?.value).map((word) => word.replaceAll('"', ""));

function excludedBy(key: KeyValue | undefined, folder: string, { files, diagnostics }: Project): string[] {
  const paths = wordsOf(key).map((word) => resolve(folder, word));
  for (const path of paths.filter((path) => files.permits(path, key?.request))) {
    if (files.isFile(path) || files.isFolder(path)) continue;
    const message = `there is no ${displayPath(path)} to leave out`;
    diagnostics.warn("missing-file", message, key?.request(), "write its path from the source folder, or remove it");
  }
  return paths;
}
