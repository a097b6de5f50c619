// The functions of a Nix file or a folder of them, found without Nix.

import { join, parse } from "node:path";
import type { Assembler } from "../../core/book/assembler.js";
import { groupBy } from "../../core/common/collections.js";
import { UniqueNames } from "../../core/common/names.js";
import type { Request } from "../../core/diagnostics/origin.js";
import { isInside, resolveFrom, wayTo } from "../../core/host/paths.js";
import { addSection, type Section } from "../../core/model/book.js";
import { text } from "../../core/model/nodes.js";
import { idFromName } from "../../core/model/option-id.js";
import { linkToSource } from "../../core/settings/source-links.js";
import { findExports, type NixFile } from "../../nix/exports.js";
import { nixName } from "../../nix/print.js";
import { documentingComment } from "./comments.js";
import { importsOf, type LibrarySource, librariesIn } from "./folder.js";
import {
  addEntry,
  aliasesIn,
  type DocumentedExport,
  describe,
  documentationOf,
  documentedExports,
  ENTRY,
  type FunctionsBlock,
  fileAsFunction,
  libraryArgumentCount,
  NixSources,
  parameterNamesOf,
  TOO_MANY_EXPORTS,
} from "./library.js";
import type { Exported } from "./model.js";
import { functionId, sectionId } from "./sections.js";
import { type ExportedName, noteUndocumented } from "./undocumented.js";

interface Library extends Omit<LibrarySource, "file"> {
  file: NixFile;
  /** A file that is one function has one export, with an empty path. */
  exports: DocumentedExport[];
}

/** The definition of each entry in a book, by its name, since a file and one that it imports may both have a block. */
const LISTED = new WeakMap<Assembler, Map<string, { definition: string; isImported: boolean }>>();

export class FileLibraries {
  readonly #sources: NixSources;
  #hasFaults = false;
  #aliasesOf: (path: string[]) => string[] = () => [];

  constructor(
    private readonly block: FunctionsBlock,
    private readonly excluded: string[],
    private readonly assembler: Assembler,
  ) {
    const { files } = assembler.project;
    const isReadable = (file: string): boolean =>
      files.confinement?.allows(file) !== false && !excluded.some((left) => isInside(left, file));
    this.#sources = new NixSources(assembler.project, (file) => (isReadable(file) ? files.text(file) : undefined));
    const { aliases, prefix, parent } = block;
    const [root = "", ...group] = prefix.value.split(".");
    const file = aliases && this.#read(resolveFrom(parent.origin.file, aliases.value), aliases.request);
    if (file) this.#takeAliases(file, root, group);
  }

  /** Adds one section. Returns whether the file has no documented export, and no fault that explains it. */
  async addFile(path: string): Promise<boolean> {
    const { prefix, title, id } = this.block;
    const library = this.#libraryOf({ file: path, names: [], isMerged: false, isNamed: false });
    if (!library) return false;
    // The files that this one names have blocks of their own.
    const named = new Set(
      importsOf(library.file).flatMap(({ file, isMerged }) => (isMerged ? [] : (this.#sources.at(file) ?? []))),
    );
    const exports = library.exports.filter(
      ({ file, definition }) => file === library.file || !named.has(file) || definition.path.length === 0,
    );
    noteUndocumented(this.block.parent, () =>
      this.#namesIn(library).filter(({ steps }) => !steps.some(({ file }) => named.has(file))),
    );
    const heading = title?.value ? `${prefix.value}: ${title.value}` : prefix.value;
    await this.#add(
      { ...library, exports },
      { id: id?.value || sectionId(prefix.value), title: [text(heading)], label: prefix.value },
    );
    return exports.length === 0 && !this.#hasFaults;
  }

  /** Adds a section for each file. Returns as `addFile` does. */
  async addFolder(folder: string): Promise<boolean> {
    const found = librariesIn(folder, this.excluded, this.#sources, this.assembler.project).flatMap(
      (source) => this.#libraryOf(source) ?? [],
    );
    const entry = found.find(({ file }) => file.origin.file === join(folder, ENTRY));
    if (entry && !this.block.aliases) this.#takeAliases(entry.file, this.block.prefix.value, []);
    const { libraries, internals } = withoutInternals(found);
    // A file that nothing names, and that documents nothing, may be a test or a script.
    const published = libraries.filter((library) => library === entry || library.isNamed || library.exports.length > 0);
    noteUndocumented(this.block.parent, () => published.flatMap((library) => this.#namesIn(library)));
    const uses = groupBy(
      libraries.flatMap((library) => library.exports.map((exported) => ({ library, ...exported }))),
      ({ comment }) => comment,
    );
    const ids = new UniqueNames();
    for (const library of libraries) {
      // A function is listed where its file is, and its names in other files are aliases.
      const exports = library.exports.filter(
        ({ file, comment }) => file === library.file || !uses.get(comment)?.some((use) => use.library.file === file),
      );
      if (exports.length === 0) continue;
      const prefix = this.#nameOf(library.names);
      const { file } = library.file.origin;
      // Merged files share one prefix, so their file names tell their sections apart.
      const label = library.isMerged ? `${prefix} (${wayTo(folder, file)})` : prefix;
      const id = ids.claim(idFromName(sectionId(library.isMerged ? `${prefix}.${parse(file).name}` : prefix)));
      await this.#add({ ...library, exports }, { id, title: [text(label)], label }, ({ comment, file }) =>
        (file === library.file ? (uses.get(comment) ?? []) : []).flatMap((use) =>
          use.library === library ? [] : this.#nameOf([...use.library.names, ...use.path]),
        ),
      );
      for (const internal of internals) this.#forward(internal, { ...library, exports }, id);
    }
    return libraries.every(({ exports }) => exports.length === 0) && !this.#hasFaults;
  }

  #namesIn({ file, names, exports }: Library): ExportedName[] {
    // The attributes that a file which is one function returns are no exports.
    if (exports.some(({ path }) => path.length === 0)) return [];
    return (findExports(file, this.#sources.open) ?? []).map(({ path, steps }) => ({
      name: this.#nameOf([...names, ...path]),
      path: [...names, ...path],
      steps,
      isDocumented: documentationOf(steps) !== undefined,
    }));
  }

  #nameOf(path: string[]): string {
    return [this.block.prefix.value, ...path.map(nixName)].join(".");
  }

  #read(path: string, request: Request): NixFile | undefined {
    const { project, texts, diagnostics } = this.assembler;
    const origin = project.files.text(path, request);
    const isAdmitted = origin && texts.admit(origin.file, origin.text.length, request);
    const file = isAdmitted ? this.#sources.parse(origin) : undefined;
    if (file && !("code" in file)) return file;
    if (file && origin) diagnostics.reportFaults([file], origin);
    this.#hasFaults = true;
    return undefined;
  }

  #takeAliases(file: NixFile, root: string, group: string[]): void {
    const aliases = aliasesIn(file, this.assembler.project);
    this.#aliasesOf = (path) =>
      (aliases.get([...group, ...path].join(".")) ?? []).map((name) => `${root}.${nixName(name)}`);
  }

  #libraryOf(source: LibrarySource): Library | undefined {
    const file = this.#read(source.file, this.block.source.request);
    if (!file) return undefined;
    const exports = documentedExports(file, this.#sources.open);
    if (!exports) this.assembler.diagnostics.reportFaults([TOO_MANY_EXPORTS], file.origin);
    this.#hasFaults ||= !exports;
    // The import of a named file tells how it is called, so the file that names it lists it.
    const whole = exports?.length === 0 && !source.isNamed ? fileAsFunction(file) : undefined;
    return { ...source, file, exports: whole ? [{ ...whole, path: [] }] : (exports ?? []) };
  }

  async #add(
    { file, names, exports }: Library,
    heading: Pick<Section, "id" | "title" | "label">,
    otherNamesOf: (exported: DocumentedExport) => string[] = () => [],
  ): Promise<void> {
    const { assembler } = this;
    const { project } = assembler;
    const comment = documentingComment(file.comments);
    const isIntroduction = comment && !exports.some((exported) => !exported.path[0] && exported.comment === comment);
    const content = isIntroduction ? await describe({ file, comment }, assembler) : [];
    const section = addSection(this.block.parent, { kind: "section", ...heading, origin: file.origin, content });
    const listed = LISTED.get(assembler) ?? new Map();
    LISTED.set(assembler, listed);
    const links = new Map([[file, linkToSource(file.origin.file, project.settings.sourceUrl, project)]]);
    for (const documentation of exports) {
      const path = [...names, ...documentation.path];
      const name = this.#nameOf(path);
      const home = documentation.file;
      const definition = `${documentation.comment.offset} ${home.origin.file}`;
      const earlier = listed.get(name);
      if (earlier?.definition === definition && (earlier.isImported || home !== file)) continue;
      listed.set(name, { definition, isImported: home !== file });
      const description = await describe(documentation, assembler);
      if (description.length === 0) continue;
      const link = links.get(home) ?? linkToSource(home.origin.file, project.settings.sourceUrl, project);
      links.set(home, link);
      const aliases = [...new Set([...this.#aliasesOf(path), ...otherNamesOf(documentation)])];
      const exported = exportedBy(file, this.#nameOf(names), documentation.path);
      addEntry(section, { name, documentation, description, aliases, exported, link });
    }
  }

  /** Leads the ids that an internal file would have by its path to the library that exports its functions. */
  #forward(internal: Library, library: Library, sectionOfLibrary: string): void {
    const { page } = this.block.parent;
    const forward = (from: string, id: string): void => {
      this.assembler.forwards.push({ from: { page, id: from }, to: { page, id }, kind: "declared" });
    };
    const idOf = ({ names }: Library, path: string[]): string => functionId(this.#nameOf([...names, ...path]));
    let isExported = false;
    for (const { comment, path } of internal.exports) {
      const exported = path[0] && library.exports.find((other) => other.comment === comment);
      if (!exported) continue;
      forward(idOf(internal, path), idOf(library, exported.path));
      isExported = true;
    }
    if (isExported) forward(idFromName(sectionId(this.#nameOf(internal.names))), sectionOfLibrary);
  }
}

/**
 * A file is internal if no default.nix names it, and a file that callers do reach takes functions out of it. So is a
 * file that is one function, whoever imports it.
 */
function withoutInternals(found: Library[]): { libraries: Library[]; internals: Library[] } {
  const taken = new Set<NixFile>();
  for (const { file, exports, isNamed } of found) {
    const isReached = isNamed || parse(file.origin.file).base === ENTRY;
    for (const { file: home, definition } of exports)
      if (home !== file && (isReached || definition.path.length === 0)) taken.add(home);
  }
  const isInternal = ({ file, isNamed, names }: Library): boolean => taken.has(file) && !isNamed && names.length > 0;
  return { libraries: found.filter((library) => !isInternal(library)), internals: found.filter(isInternal) };
}

function exportedBy({ origin: { file }, expression }: NixFile, prefix: string, path: string[]): Exported {
  const parameters = parameterNamesOf(expression);
  if (path.length > 0) return { library: { file, parameters }, prefix, path };
  const [name = "", ...outer] = prefix.split(".").reverse();
  const library = { file, parameters: parameters.slice(0, libraryArgumentCount(expression)), name };
  return { library, prefix: outer.reverse().join(".") || "lib", path: [name] };
}
