import type { FileOrigin, Place } from "../../diagnostics/origin.js";
import { readAliases, readLibrary } from "../../read/nix/functions.js";
import { nixName } from "../../read/options/nix-value.js";
import { resolveFrom } from "../../read/paths.js";
import { sourcePathOf } from "../../read/source-links.js";
import { type Include, text } from "../../tree/nodes.js";
import type { Assembler } from "../assembler.js";
import { addSection, type Section } from "../model.js";
import { addFunction, functionId, libraryId } from "./function-sections.js";
import { type KeyValue, readKeys } from "./keys.js";

const KEYS = { required: ["source", "prefix"], optional: ["title", "id", "aliases"] } as const;

/** A section with the documented exports of one Nix file. */
export function includeFunctions(block: Include, parent: Section, assembler: Assembler): void {
  const { inputs, sources, settings } = assembler.assembly;
  const keys = readKeys(block, KEYS, parent.origin, inputs.diagnostics);
  if (!keys) return;
  const open = ({ value, at }: KeyValue): FileOrigin | undefined => {
    const request = (): Place => parent.origin.locate(at);
    const origin = inputs.text(resolveFrom(parent.origin.file, value), request);
    return origin && sources.admit(origin.file, origin.text.length, request) ? origin : undefined;
  };
  const origin = open(keys.source);
  const aliasFile = keys.aliases && open(keys.aliases);
  if (!origin) return;
  const library = inputs.recall(`library ${origin.file}`, [origin], () => readLibrary(origin));
  inputs.diagnostics.reportFaults(library.faults, origin);

  if (library.functions.length === 0 && library.faults.length === 0) {
    const hint = "put a /** … */ comment above a name that the file's own text exports";
    inputs.diagnostics.report(
      "empty-include",
      `${keys.source.value} has no documented export`,
      parent.origin.locate(keys.source.at),
      hint,
    );
  }

  const prefix = keys.prefix.value;
  const [root = prefix, ...group] = prefix.split(".");
  const aliases = aliasFile ? aliasesIn(aliasFile, root, assembler) : new Map<string, string[]>();
  const section = addSection(parent, {
    kind: "section",
    id: keys.id?.value || libraryId(group.join(".") || root),
    title: [text(keys.title?.value ? `${prefix}: ${keys.title.value}` : prefix)],
    label: prefix,
    origin,
    content: [...sources.own(library.introduction)],
  });
  const path = sourcePathOf(origin.file, settings);
  for (const { path: names, description, at, implementation } of library.functions) {
    const name = [prefix, ...names.map(nixName)].join(".");
    const entry = {
      id: functionId(name),
      name,
      description: sources.own(description),
      at,
      definition: { path, line: origin.locate(at).line, urlTemplate: settings.sourceUrl },
      aliases: aliases.get([...group, ...names].join(".")),
      implementation,
    };
    addFunction(section, entry, settings);
  }
}

/** The other names of each function, by its path below the library's root. */
function aliasesIn(origin: FileOrigin, root: string, { assembly: { inputs } }: Assembler): Map<string, string[]> {
  const { aliases, faults } = inputs.recall(`aliases ${origin.file}`, [origin], () => readAliases(origin));
  inputs.diagnostics.reportFaults(faults, origin);
  const byPath = new Map<string, string[]>();
  for (const { name, of } of aliases) {
    // The library may be reached through `self`, `final` or its own name, or not through any.
    for (const path of [of.join("."), of.slice(1).join(".")].filter((path) => path !== name)) {
      byPath.set(path, [...(byPath.get(path) ?? []), `${root}.${nixName(name)}`]);
    }
  }
  return byPath;
}
