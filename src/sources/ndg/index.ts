import { basename, join } from "node:path";
import { rangeOf } from "../../diagnostics/lines.js";
import { allFiles } from "../../host/publication.js";
import { addSection, childrenOf, type Section } from "../../model/book.js";
import { phrase } from "../../model/nodes.js";
import { NDG } from "../../syntax/markdown/dialects.js";
import type { Assembler } from "../assembler.js";
import { findPages, loadFolder } from "../folder.js";
import type { Source } from "../index.js";
import { ALL_OPTIONS, addOptions } from "../options/include.js";
import { addMove } from "../pages.js";
import { ndgIncludes } from "./includes.js";
import { onlyPages } from "./pages.js";
import { isNdgFolder } from "./recognise.js";
import { addSlugs } from "./slugs.js";

const OPTIONS_PAGE = "options.html";

/** A folder that is written for ndg: every file that no other includes is a page, at its own path. */
export const NDG_FOLDER: Source = {
  kind: "ndg",
  description: "a folder for ndg",
  recognises: isNdgFolder,
  dialect: { ...NDG, preprocessor: { insertionsIn: ndgIncludes, adjust: addSlugs } },
  async load(assembler) {
    const folder = findPages(assembler);
    const pages = onlyPages(folder, assembler);
    assembler.mayHaveBeenFlat = allFiles(pages).length === allFiles(folder).length;
    const root = await loadFolder(assembler, pages);
    if (!root) return undefined;
    // ndg gives a README, or a folder's only file, a page of its own name.
    if (root.opensFile) addMove(basename(root.origin.file).replace(/\.\w+$/, ".html"), root.page, assembler);
    addMove(root.page, root.page, assembler);
    noteIncludedFiles(root, assembler);
    await addOptionsPage(root, assembler);
    return root;
  },
};

/** A link to an included file leads to its first heading. */
function noteIncludedFiles(section: Section, assembler: Assembler): void {
  const { file } = section.origin.locate(rangeOf(section));
  if (section.position && !assembler.files.has(file)) assembler.files.set(file, section);
  for (const child of childrenOf(section)) noteIncludedFiles(child, assembler);
}

/** The file that ndg is given by a flag lies in the folder. An include of it has the last word. */
async function addOptionsPage(root: Section, assembler: Assembler): Promise<void> {
  const { settings, files } = assembler.project;
  const file = join(settings.folder, "options.json");
  if (!files.isFile(file) || files.opened.has(file) || assembler.project.publication.isExcluded(file)) return;
  const introduction = assembler.files.get(join(settings.folder, "options.md"));
  const section =
    introduction?.page === OPTIONS_PAGE
      ? introduction
      : addSection(root, { kind: "page", page: OPTIONS_PAGE, title: [phrase("options")] });
  await addOptions(file, ALL_OPTIONS, section, assembler);
}
