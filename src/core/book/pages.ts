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
  const page = parent.conventions.isStandalone ? (assembler.reader.pageOf ?? plainPageOf)(file, assembler) : undefined;
  return assembler.addFile(file, parent, { ...placement, kind: "page", page });
}

/**
 * Claims a file's page name: the flat one, or with `--keep-paths` its own path, to which the flat name then redirects.
 */
function plainPageOf(file: string, assembler: Assembler): string {
  const { folder, keepPaths } = assembler.project.settings;
  const path = wayTo(folder, file);
  const flat = claimFlatName(path, assembler);
  // Names that differ only in letter case cannot forward to each other, so the flat one stays.
  const staysFlat = !keepPaths || path.replace(/\.\w+$/, ".html").toLowerCase() === flat;
  const page = claimPage([...(staysFlat ? [] : ownNamesOf(path)), flat], path, assembler);
  if (keepPaths) forwardPage(flat, page, assembler);
  return page;
}

const stemOf = (path: string): string => safeStem(path.replace(/(\/(readme|index))?\.\w+$/i, ""));

const hashedNameOf = (path: string): string => `${stemOf(path)}-${shortHash(path)}.html`;

/**
 * Claims a file's flat page name, such as `guide-setup.html` for `guide/setup.md`. A name that is taken gets a hash.
 */
export function claimFlatName(path: string, { flatNames }: Assembler): string {
  const plain = `${stemOf(path)}.html`;
  const name = flatNames.has(plain) ? hashedNameOf(path) : plain;
  flatNames.add(name);
  return name;
}

/** The page names that keep a file's path, best first: `a/README.md` gives `a/index.html`, then `a/README.html`. */
export function ownNamesOf(path: string): string[] {
  const own = path.replace(/\.\w+$/, ".html");
  return [own.replace(/\/readme\.html$/i, "/index.html"), own].filter(isPortable);
}

/** Claims the first of `names` that is free, or else a hashed name. */
export function claimPage(names: string[], path: string, { pageNames }: Assembler): string {
  const page = names.find((name) => !pageNames.has(name.toLowerCase())) ?? hashedNameOf(path);
  pageNames.add(page.toLowerCase());
  return page;
}

export function forwardPage(from: string, to: string, { forwards }: Assembler): void {
  forwards.push({ from: { page: from, id: "" }, to: { page: to, id: "" }, kind: "declared" });
}

/**
 * Paths that cannot be pages: Windows refuses device names and a trailing dot or space, and the rest could clash with
 * the site's files.
 */
const UNSAFE_PATH = /(^|\/)(con|prn|aux|nul|com\d|lpt\d)[./]|[. ]\/|\.(x?html?|json|xml)\/|^(404\.html$|_redirects\/)/i;

const isPortable = (page: string): boolean =>
  isPageName(page) && !UNSAFE_PATH.test(page) && Buffer.byteLength(page) <= LONGEST_PATH_BYTES;
