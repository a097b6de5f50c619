import { safeStem, shortHash } from "../common/names.js";
import { isPageName } from "../common/url.js";
import { wayTo } from "../host/paths.js";
import type { Section } from "../model/book.js";
import type { Assembler, Placement } from "./assembler.js";

const LONGEST_PATH_BYTES = 200;

/** Adds a file as a page, once. In a plain folder it is a declared page too, named after its path. */
export async function addPage(
  file: string,
  parent: Section,
  assembler: Assembler,
  placement: Partial<Placement> = {},
): Promise<Section | undefined> {
  if (assembler.files.has(file)) return undefined;
  const page = parent.conventions.isFileAPage ? declarePageFor(file, parent, assembler) : undefined;
  return assembler.addFile(file, parent, { ...placement, kind: "page", page });
}

function declarePageFor(file: string, parent: Section, assembler: Assembler): string {
  const { project, pageNames, flatNames } = assembler;
  const path = wayTo(project.settings.folder, file);
  const isFree = (name: string): boolean => !pageNames.has(name.toLowerCase());
  const stem = safeStem(path.replace(/(\/(readme|index))?\.\w+$/i, ""));
  const hashed = `${stem}-${shortHash(path)}.html`;
  const flat = flatNames.has(`${stem}.html`) ? hashed : `${stem}.html`;
  flatNames.add(flat);
  const own = path.replace(/\.\w+$/, ".html");
  const { keepsPaths } = parent.conventions;
  const keepsPath = keepsPaths || project.settings.keepPaths;
  // Names that differ only in letter case cannot forward to each other, so the one that was published stays.
  const staysFlat = !keepsPath || (assembler.mayHaveBeenFlat && own.toLowerCase() === flat);
  const wishes = staysFlat ? [] : [own.replace(/\/readme\.html$/i, "/index.html"), own].filter(isPortable);
  const page = [...wishes, flat].find(isFree) ?? hashed;
  pageNames.add(page.toLowerCase());
  if (keepsPath) for (const name of new Set(keepsPaths ? [flat, ...wishes] : [flat])) addMove(name, page, assembler);
  return page;
}

/** Forwards a page with the slugs that it had in a plain folder. Where the names are the same, only those forward. */
export function addMove(from: string, to: string, { moves }: Assembler): void {
  moves.push({ from: { page: from, id: "" }, to: { page: to, id: "" }, anchors: "first-slugs" });
}

/** Windows refuses the first two kinds of name. The others are those of the site's own files. */
const UNSAFE_PATH = /(^|\/)(con|prn|aux|nul|com\d|lpt\d)[./]|[. ]\/|\.(x?html?|json|xml)\/|^(404\.html$|_redirects\/)/i;

const isPortable = (page: string): boolean =>
  isPageName(page) && !UNSAFE_PATH.test(page) && Buffer.byteLength(page) <= LONGEST_PATH_BYTES;
