// The outline of an MkDocs site: `nav` in mkdocs.yml, or else its folders, each in the order of its own .nav.yml or .pages.
import { basename, join } from "node:path";
import { isRecord } from "../../core/common/collections.js";
import { capitalised, compareText } from "../../core/common/strings.js";
import type { Request } from "../../core/diagnostics/origin.js";
import type { Files } from "../../core/host/files.js";
import { isInside, nearestFolder, resolveFrom } from "../../core/host/paths.js";
import type { Folder } from "../../core/host/publication.js";
import { isIndexName } from "./addresses.js";
import type { MkdocsYml } from "./mkdocs-yml.js";
import { textIn, YamlFile, type YamlPath } from "./yaml-file.js";

/** A page, a link to another site, or a section. */
export interface NavEntry {
  label?: string;
  file?: string;
  url?: string;
  children: NavEntry[];
  request?: Request;
}

/** The files of the plugins awesome-nav and awesome-pages. */
const NAV_FILES = [".nav.yml", ".pages"];

const hasNavPlugin = ({ plugins }: MkdocsYml): boolean => plugins.has("awesome-nav") || plugins.has("awesome-pages");

/** Whether the outline's labels are known to be the titles of pages that have none, and not only ours for the sidebar. */
export const labelsAreTitles = (config: MkdocsYml): boolean => "nav" in config.value || hasNavPlugin(config);

/** The title that MkDocs makes of a file's or a folder's name. */
export function titleOfName(name: string): string {
  const words = name.replace(/[-_]/g, " ");
  return words === words.toLowerCase() ? capitalised(words) : words;
}

export class NavReader {
  readonly #folders = new Map<string, Folder>();

  constructor(
    private readonly config: MkdocsYml,
    private readonly top: Folder,
    private readonly files: Files,
  ) {
    const index = (folder: Folder): void => {
      this.#folders.set(folder.path, folder);
      folder.folders.forEach(index);
    };
    index(top);
  }

  entries(): NavEntry[] {
    const { file, value } = this.config;
    return value.nav ? this.#listed(value.nav, ["nav"], file, this.top) : this.#section(this.top).children;
  }

  /** The file that orders a folder, if the site may have a plugin that reads it. */
  navFileIn(folder: string): YamlFile | undefined {
    if (!hasNavPlugin(this.config) && !this.config.isPartial) return undefined;
    const path = NAV_FILES.map((name) => join(folder, name)).find((file) => this.files.isFile(file));
    const origin = path === undefined ? undefined : this.files.text(path);
    return origin && new YamlFile(origin);
  }

  #section(folder: Folder): NavEntry {
    const own = this.navFileIn(folder.path);
    const { nav, title } = own?.value ?? {};
    const children = own && nav ? this.#listed(nav, ["nav"], own, folder) : this.#rest(folder, []);
    return { label: textIn(title) ?? titleOfName(basename(folder.path)), children };
  }

  /** A folder's pages and then its subfolders, but for those that a list names. */
  #rest({ files, folders }: Folder, named: string[]): NavEntry[] {
    const listed = new Set(named);
    const isLeft = (path: string): boolean => !nearestFolder(path, (one) => listed.has(one));
    const rankOf = (file: string): number => (basename(file) === "index.md" ? 0 : isIndexName(file) ? 1 : 2);
    const pages = files.toSorted((a, b) => rankOf(a) - rankOf(b) || compareText(a, b));
    return [
      ...pages.filter(isLeft).map((file) => ({ file, children: [] })),
      ...folders.filter(({ path }) => isLeft(path)).map((folder) => this.#section(folder)),
    ];
  }

  #listed(nav: unknown, keys: YamlPath, source: YamlFile, folder: Folder): NavEntry[] {
    const pathOf = (written: string): string => resolveFrom(join(folder.path, "nav"), written.replace(/^\/|#.*/g, ""));
    return entriesOf(nav, keys).flatMap(({ label, target, at }): NavEntry[] => {
      const request: Request = () => source.placeOf(at);
      if (typeof target === "object" && label !== "glob")
        return [{ label, children: this.#listed(target, label === undefined ? at : [...at, label], source, folder) }];
      const written = String(target);
      if (/^(\.\.\.|\*)/.test(written) || label === "glob")
        return this.#rest(folder, namesIn(source.value.nav).map(pathOf));
      if (/^[a-z]+:/.test(written)) return [{ label, url: written, children: [], request }];
      const inner = this.#folders.get(pathOf(written));
      // Only a folder further down, or a list that names its own folder would never end.
      if (inner && inner !== folder && isInside(folder.path, inner.path))
        return [{ ...this.#section(inner), ...(label && { label }) }];
      return [{ label, file: pathOf(written), children: [], request }];
    });
  }
}

interface WrittenEntry {
  label?: string;
  target: unknown;
  at: YamlPath;
}

/** The entries of a list. A mapping, or an item with several keys, gives one for each key. */
function entriesOf(nav: unknown, keys: YamlPath): WrittenEntry[] {
  return [nav ?? []].flat().flatMap((item, index): WrittenEntry[] => {
    const at = Array.isArray(nav) ? [...keys, index] : keys;
    if (!isRecord(item)) return item === null ? [] : [{ target: item, at }];
    // The keys beside `glob` are its options.
    return Object.entries("glob" in item ? { glob: item.glob } : item).map(([label, target]) => ({
      label,
      target,
      at,
    }));
  });
}

const namesIn = (nav: unknown): string[] =>
  typeof nav === "string" ? [nav] : typeof nav === "object" && nav ? Object.values(nav).flatMap(namesIn) : [];
