import { linkToSource } from "../../config/source-links.js";
import type { FileOrigin } from "../../diagnostics/origin.js";
import type { Host } from "../../host/files.js";
import { resolveFrom } from "../../host/paths.js";
import { addSection, type Section } from "../../model/book.js";
import { type Include, text } from "../../model/nodes.js";
import { nixName } from "../../syntax/nix/print.js";
import type { Assembler } from "../assembler.js";
import { type KeyValue, readKeys } from "../include-keys.js";
import { readAliases, readLibrary } from "./library.js";
import { addFunction, functionId, libraryId, withExampleId } from "./sections.js";

const KEYS = { required: ["source", "prefix"], optional: ["title", "id", "aliases"] } as const;

/** A section with the documented exports of one Nix file. */
export async function includeFunctions(block: Include, parent: Section, assembler: Assembler): Promise<void> {
  const { texts, project } = assembler;
  const { files, settings, diagnostics } = project;
  const keys = readKeys(block, KEYS, parent.origin, diagnostics);
  if (!keys) return;
  const open = ({ value, request }: KeyValue): FileOrigin | undefined => {
    const origin = files.text(resolveFrom(parent.origin.file, value), request);
    return origin && texts.admit(origin.file, origin.text.length, request) ? origin : undefined;
  };
  const origin = open(keys.source);
  const aliasFile = keys.aliases && open(keys.aliases);
  if (!origin) return;
  const library = await texts.remembered(`library ${origin.file}`, [origin], () =>
    readLibrary(origin, (comment) => texts.fragment(comment)),
  );
  diagnostics.reportFaults(library.faults, origin);

  if (library.functions.length === 0 && library.faults.length === 0) {
    const hint = "put a /** … */ comment above a name that the file's own text exports";
    diagnostics.report("empty-include", `${keys.source.value} has no documented export`, keys.source.request(), hint);
  }

  const prefix = keys.prefix.value;
  const [root = prefix, ...group] = prefix.split(".");
  const aliases = aliasFile ? aliasesIn(aliasFile, root, project) : new Map<string, string[]>();
  const section = addSection(parent, {
    kind: "section",
    id: keys.id?.value || libraryId(group.join(".") || root),
    title: [text(keys.title?.value ? `${prefix}: ${keys.title.value}` : prefix)],
    label: prefix,
    origin,
    content: [...library.introduction],
  });
  const { path, url } = linkToSource(origin.file, settings.sourceUrl, project);
  for (const { path: names, description, position, implementation, isOlderStyle } of library.functions) {
    const name = [prefix, ...names.map(nixName)].join(".");
    const documented = {
      id: functionId(name),
      name,
      description: isOlderStyle ? withExampleId(description, name) : description,
      position,
      definition: { path, line: position.start.line, urlTemplate: url && settings.sourceUrl },
      aliases: aliases.get([...group, ...names].join(".")),
      implementation,
    };
    addFunction(section, documented, settings);
  }
}

/** The other names of each function, by its path below the library's root. */
function aliasesIn(origin: FileOrigin, root: string, { memory, diagnostics }: Host): Map<string, string[]> {
  const { aliases, faults } = memory.recall(`aliases ${origin.file}`, [origin], () => readAliases(origin));
  diagnostics.reportFaults(faults, origin);
  const byPath = new Map<string, string[]>();
  for (const { name, of } of aliases) {
    // The library may be reached through `self`, `final` or its own name, or not through any.
    for (const path of [of.join("."), of.slice(1).join(".")].filter((path) => path !== name)) {
      byPath.set(path, [...(byPath.get(path) ?? []), `${root}.${nixName(name)}`]);
    }
  }
  return byPath;
}
