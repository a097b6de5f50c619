// Inspects a built release by its file names and inventory, without reading its pages.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { INVENTORY } from "../../core/addresses/inventory.js";
import { dataPath, shardName } from "../../core/addresses/protocol.js";
import { isHtmlName, isSitePath } from "../../core/common/url.js";
import { decode } from "../../core/host/decode.js";
import { linkTargetOf, statOf } from "../../core/host/paths.js";
import type { Inventory } from "../../core/model/address.js";
import type { BuiltRelease } from "./root.js";

const USUAL_FRONT = "index.html";

/** The files of a site, in its folder or still in a publisher's stage. */
export interface Contents {
  paths(): string[];
  /** The path on disk of one of the site's files, if it exists. */
  locate(path: string): string | undefined;
}

export function contentsOf(folder: string): Contents {
  const pathsUnder = (prefix: string): string[] =>
    readdirSync(join(folder, prefix), { withFileTypes: true })
      .filter(({ name }) => !name.startsWith(".") || name === ".well-known")
      .flatMap((entry) => (entry.isDirectory() ? pathsUnder(`${prefix}${entry.name}/`) : [prefix + entry.name]));
  return {
    paths: () => (statOf(folder)?.isDirectory() ? pathsUnder("") : []),
    locate: (path) => {
      const file = join(folder, path);
      // Ignore symbolic links, since some files are copied to the root, which would publish a link's target.
      return statOf(file)?.isFile() && !linkTargetOf(file) ? file : undefined;
    },
  };
}

export function surveyRelease(name: string, contents: Contents): BuiltRelease {
  let pages: ReadonlySet<string> | undefined;
  return {
    name,
    front: contents.locate(USUAL_FRONT) ? USUAL_FRONT : (inventoryPages(contents)[0] ?? USUAL_FRONT),
    shards: shardsIn(contents),
    pages: () => (pages ??= new Set(pagesIn(contents))),
    read: (path) => read(contents, path),
    copies: (isWanted) =>
      contents
        .paths()
        .filter(isWanted)
        .flatMap((path) => {
          const copyOf = contents.locate(path);
          return copyOf ? [{ path, copyOf, render: () => readFileSync(copyOf) }] : [];
        }),
  };
}

function read(contents: Contents, path: string): Buffer | undefined {
  const file = contents.locate(path);
  return file === undefined ? undefined : readFileSync(file);
}

/** The number of a release's shard files. It is a power of two, so doubling finds it. */
function shardsIn(contents: Contents): number {
  let count = 0;
  while (contents.locate(dataPath(shardName(count)))) count = Math.max(1, count * 2);
  return count;
}

const isPage = (path: string): boolean => isHtmlName(path) && isSitePath(path) && path !== "404.html";

/** All HTML pages of a site, including redirect stubs. */
export const pagesIn = (contents: Contents): string[] => contents.paths().filter(isPage).sort();

/**
 * The pages in a site's inventory, the front page first. A damaged inventory gives none here, and is reported where a
 * release is checked against it.
 */
export function inventoryPages(contents: Contents): string[] {
  try {
    const { pages } = JSON.parse(decode(read(contents, INVENTORY) ?? Buffer.alloc(0)).text) as Inventory;
    return pages.map(({ name }) => name).filter(isPage);
  } catch {
    return [];
  }
}
