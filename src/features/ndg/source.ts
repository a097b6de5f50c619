import { basename, join } from "node:path";
import type { Assembler, IncludeLoader, SourceReader } from "../../core/book/assembler.js";
import { attachmentsIn } from "../../core/book/attachments.js";
import { findPages, loadFolder } from "../../core/book/folder.js";
import { includeFiles } from "../../core/book/include-files.js";
import { FILE_KINDS } from "../../core/book/includes.js";
import { claimFlatName, claimPage, forwardPage, ownNamesOf } from "../../core/book/pages.js";
import { rangeOf } from "../../core/diagnostics/lines.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import { wayTo } from "../../core/host/paths.js";
import { addSection, childrenOf, type Section, type SectionKind } from "../../core/model/book.js";
import { phrase } from "../../core/model/nodes.js";
import { indexOutline } from "../../core/model/outline.js";
import { ALL_OPTIONS, addOptions } from "../../core/options/include.js";
import { NDG } from "./dialect.js";
import { ndgIncludes, onlyPages } from "./includes.js";
import { addSlugs, ndgOptionIds } from "./slugs.js";

const OPTIONS_PAGE = "options.html";

/** In ndg, `auto-id-prefix` numbers a path by its line in the block, and not in the file. */
const includeOf = (kind: SectionKind): IncludeLoader => includeFiles(kind, ({ position }) => position?.start.line ?? 1);

export const NDG_READER: SourceReader = {
  dialect: { ...NDG, preprocessor: { insertionsIn: ndgIncludes, adjust: addSlugs } },
  includes: Object.fromEntries(
    Object.entries({ ...FILE_KINDS, "": "chapter" } as const).map(([word, kind]) => [word, includeOf(kind)]),
  ),
  pageOf(file, assembler) {
    const path = wayTo(assembler.project.settings.folder, file);
    const names = ownNamesOf(path);
    const page = claimPage([...names, claimFlatName(path, assembler)], path, assembler);
    for (const name of names) forwardPage(name, page, assembler);
    return page;
  },
  async load(assembler) {
    const { project } = assembler;
    const { ndgToml } = project.settings;
    if (ndgToml) project.diagnostics.reportFaults(ndgToml.faults, ndgToml.origin);
    const loaded = await loadFolder(assembler, onlyPages(findPages(assembler), assembler));
    if (!loaded) return undefined;
    const { root } = loaded;
    // ndg publishes the root file under its own name, such as README.html, so redirect that to the front page.
    if (root.opensFile) forwardPage(basename(root.origin.file).replace(/\.\w+$/, ".html"), root.page, assembler);
    noteIncludedFiles(root, assembler);
    await addOptionsPage(root, assembler);
    forwardOptionIds(root, assembler);
    const assets = ndgToml?.assets ? attachmentsIn(ndgToml.assets, new Set(), () => false, project) : [];
    return { ...loaded, attachments: assets.map((asset) => ({ ...asset, path: `assets/${asset.path}` })) };
  },
};

function forwardOptionIds(root: Section, { forwards }: Assembler): void {
  for (const {
    list,
    section: { page },
  } of indexOutline(root).lists)
    for (const { name, id } of list.options)
      for (const former of ndgOptionIds(name))
        forwards.push({ from: { page, id: former }, to: { page, id }, kind: "declared" });
}

/** Maps each included file to its first section, so that links to the file lead there. */
function noteIncludedFiles(section: Section, assembler: Assembler): void {
  const { file } = section.origin.locate(rangeOf(section));
  if (section.position && !assembler.files.has(file)) assembler.files.set(file, section);
  for (const child of childrenOf(section)) noteIncludedFiles(child, assembler);
}

/**
 * Adds `module_options`, or else the folder's options.json, as options.html. It is skipped if a page already includes it.
 */
async function addOptionsPage(root: Section, assembler: Assembler): Promise<void> {
  const { settings, files } = assembler.project;
  const { file = join(settings.folder, "options.json"), request } = settings.ndgToml?.options ?? {};
  if (request && !files.isFile(file)) {
    // The site's own build may make this file.
    const message = `there is no file ${displayPath(file)}, so there is no page of options`;
    assembler.diagnostics.warn("missing-file", message, request(), files.hintForMissing(file));
  }
  if (!files.isFile(file) || files.opened.has(file) || assembler.project.publication.isExcluded(file)) return;
  const introduction = assembler.files.get(join(settings.folder, "options.md"));
  const section =
    introduction?.page === OPTIONS_PAGE
      ? introduction
      : addSection(root, { kind: "page", page: OPTIONS_PAGE, title: [phrase("options")] });
  await addOptions(file, ALL_OPTIONS, section, assembler);
}
