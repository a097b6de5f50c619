import { join, parse, resolve } from "node:path";
import type { Assembler } from "../../core/book/assembler.js";
import { type Keys, type KeyValue, readKeys } from "../../core/book/include-keys.js";
import { UniqueNames } from "../../core/common/names.js";
import { displayPath, type FileOrigin, type Request } from "../../core/diagnostics/origin.js";
import type { Host } from "../../core/host/files.js";
import { resolveFrom, wayTo } from "../../core/host/paths.js";
import { addSection, type Section } from "../../core/model/book.js";
import { type Include, text } from "../../core/model/nodes.js";
import { idFromName } from "../../core/model/option-id.js";
import type { Project } from "../../core/settings/project.js";
import { linkToSource } from "../../core/settings/source-links.js";
import { nixName } from "../../nix/print.js";
import { librariesIn } from "./folder.js";
import { type NixLibrary, readAliases, readLibrary } from "./library.js";
import { addFunction, functionId, libraryId, withExampleId } from "./sections.js";

const KEYS = { required: ["source", "prefix"], optional: ["title", "id", "aliases", "exclude"] } as const;

type FunctionKeys = Keys<(typeof KEYS.required)[number], (typeof KEYS.optional)[number]>;

interface LibraryFile extends NixLibrary {
  origin: FileOrigin;
}

/** The names and ids for a file's section and its functions. */
interface Naming {
  prefix: string;
  id: string;
  title: string;
  label: string;
  aliasesOf(path: string[]): string[] | undefined;
}

/** A section with the documented exports of a Nix file, or one for each file of a folder. */
export async function includeFunctions(block: Include, parent: Section, assembler: Assembler): Promise<void> {
  const { files, diagnostics } = assembler.project;
  const keys = readKeys(block, KEYS, parent.origin, diagnostics);
  if (!keys) return;
  const source = resolveFrom(parent.origin.file, keys.source.value);
  if (!files.permits(source, keys.source.request)) return;
  const include = files.isFolder(source) ? includeFolder : includeFile;
  await include(source, keys, parent, assembler);
}

async function includeFile(file: string, keys: FunctionKeys, parent: Section, assembler: Assembler): Promise<void> {
  const { project } = assembler;
  refuseKey(keys.exclude, '"exclude" is for a folder, and the source is none', "remove this line", project);
  const library = await libraryIn(file, keys.source.request, assembler);
  const prefix = keys.prefix.value;
  const aliasesOf = namedAliases(keys, parent, assembler);
  if (!library) return;
  if (library.functions.length === 0 && library.faults.length === 0) reportEmpty(keys.source, project);
  const title = keys.title?.value ? `${prefix}: ${keys.title.value}` : prefix;
  const id = keys.id?.value || sectionId(prefix);
  addLibrary(library, { prefix, id, title, label: prefix, aliasesOf }, parent, assembler);
}

async function includeFolder(folder: string, keys: FunctionKeys, parent: Section, assembler: Assembler): Promise<void> {
  const { project } = assembler;
  const { request } = keys.source;
  for (const key of ["title", "id"] as const) {
    const message = `"${key}" is for one file, and a folder gives a section for each`;
    refuseKey(keys[key], message, "remove this line, and write a heading above the block", project);
  }
  const ids = new UniqueNames();
  let aliasesOf = namedAliases(keys, parent, assembler);
  let isEmpty = true;
  for (const { file, names, isMerged } of librariesIn(folder, excludedBy(keys.exclude, folder, project), project)) {
    const library = await libraryIn(file, request, assembler);
    isEmpty &&= library?.functions.length === 0 && library.faults.length === 0;
    if (!library || library.faults.some(({ code }) => code === "invalid-nix")) continue;
    // The folder's default.nix is sorted first, so its aliases are known for all the other files.
    if (!keys.aliases && file === join(folder, "default.nix")) {
      const aliases = aliasesIn(library.origin, keys.prefix.value, project);
      aliasesOf = (path) => aliases.get(path.join("."));
    }
    if (library.functions.length === 0) continue;
    const prefix = [keys.prefix.value, ...names.map(nixName)].join(".");
    // Merged files share one prefix, so their file names tell their sections apart.
    const own = wayTo(folder, file);
    const title = isMerged ? `${prefix} (${own})` : prefix;
    const id = ids.claim(idFromName(sectionId(isMerged ? `${prefix}.${parse(file).name}` : prefix)));
    const naming: Naming = { prefix, id, title, label: title, aliasesOf: (path) => aliasesOf([...names, ...path]) };
    addLibrary(library, naming, parent, assembler);
  }
  if (isEmpty) reportEmpty(keys.source, project);
}

const sectionId = (prefix: string): string => libraryId(prefix.split(".").slice(1).join(".") || prefix);

function refuseKey(key: KeyValue | undefined, message: string, hint: string, { diagnostics }: Project): void {
  if (key) diagnostics.report("invalid-include", message, key.request(), hint);
}

function reportEmpty({ value, request }: KeyValue, { diagnostics }: Project): void {
  const hint = "put a /** … */ comment above a name that the file's own text exports";
  diagnostics.report("empty-include", `${value} has no documented export`, request(), hint);
}

function excludedBy(key: KeyValue | undefined, folder: string, { files, diagnostics }: Project): string[] {
  const paths = (key?.value.match(/"[^"]*"|\S+/g) ?? []).map((word) => resolve(folder, word.replaceAll('"', "")));
  for (const path of paths.filter((path) => files.permits(path, key?.request))) {
    if (files.isFile(path) || files.isFolder(path)) continue;
    const message = `there is no ${displayPath(path)} to leave out`;
    diagnostics.warn("missing-file", message, key?.request(), "write its path from the source folder, or remove it");
  }
  return paths;
}

function open(file: string, request: Request, { project, texts }: Assembler): FileOrigin | undefined {
  const origin = project.files.text(file, request);
  return origin && texts.admit(origin.file, origin.text.length, request) ? origin : undefined;
}

async function libraryIn(file: string, request: Request, assembler: Assembler): Promise<LibraryFile | undefined> {
  const { texts, diagnostics } = assembler;
  const origin = open(file, request, assembler);
  if (!origin) return undefined;
  const library = await texts.cached(`library ${origin.file}`, [origin], () =>
    readLibrary(origin, (comment) => texts.fragment(comment)),
  );
  diagnostics.reportFaults(library.faults, origin);
  return { ...library, origin };
}

function addLibrary(library: LibraryFile, naming: Naming, parent: Section, { project }: Assembler): void {
  const { settings } = project;
  const { origin } = library;
  const { prefix, id, title, label, aliasesOf } = naming;
  const content = [...library.introduction];
  const section = addSection(parent, { kind: "section", id, title: [text(title)], label, origin, content });
  const { path, url } = linkToSource(origin.file, settings.sourceUrl, project);
  for (const { path: names, description, position, implementation, isOlderStyle } of library.functions) {
    const name = [prefix, ...names.map(nixName)].join(".");
    const documented = {
      id: functionId(name),
      name,
      description: isOlderStyle ? withExampleId(description, name) : description,
      position,
      definition: { path, line: position.start.line, urlTemplate: url && settings.sourceUrl },
      aliases: aliasesOf(names),
      implementation,
      exported: { prefix, path: names },
    };
    addFunction(section, documented, settings);
  }
}

/** Returns a lookup of a function's aliases, from the file that the block names with `aliases:`. */
function namedAliases(
  { aliases: key, prefix }: FunctionKeys,
  parent: Section,
  assembler: Assembler,
): Naming["aliasesOf"] {
  const origin = key && open(resolveFrom(parent.origin.file, key.value), key.request, assembler);
  const [root = prefix.value, ...group] = prefix.value.split(".");
  const aliases = origin && aliasesIn(origin, root, assembler.project);
  return (path) => aliases?.get([...group, ...path].join("."));
}

/** The other names of each function, by its path below the library's root. */
function aliasesIn(origin: FileOrigin, root: string, { cache, diagnostics }: Host): Map<string, string[]> {
  const { aliases, faults } = cache.get(`aliases ${origin.file}`, [origin], () => readAliases(origin));
  diagnostics.reportFaults(faults, origin);
  const byPath = new Map<string, string[]>();
  for (const { name, of } of aliases) {
    // A reference may start with `self`, `final` or the library's name, so it is indexed with and without its first
    // part.
    for (const path of [of.join("."), of.slice(1).join(".")].filter((path) => path !== name)) {
      byPath.set(path, [...(byPath.get(path) ?? []), `${root}.${nixName(name)}`]);
    }
  }
  return byPath;
}
