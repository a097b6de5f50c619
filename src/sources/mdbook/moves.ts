// The addresses that an mdBook has besides those of its chapters.

import { basename, dirname, posix } from "node:path";
import { naturally, safeStem, shortHash } from "../../common/names.js";
import { decodeUrlPart, folderOf, isAbsoluteUrl, isScriptUrl, isSitePath, splitUrl } from "../../common/url.js";
import type { BookToml } from "../../config/book-toml.js";
import type { Diagnostics } from "../../diagnostics/collector.js";
import { wayTo } from "../../host/paths.js";
import type { Move, Section } from "../../model/book.js";

const pageAt = (path: string): string => path.replace(/(^|\/)\.?$/, "$1index.html");

/** `[output.html.redirect]`. A target is a URL as the former page would write it. */
export function redirectsOf({ redirects, origin, basePath = "/" }: BookToml, diagnostics: Diagnostics): Move[] {
  return redirects.flatMap(({ from: written, to: url, at }): Move[] => {
    const place = origin.locate(at);
    const [, name = "", id = ""] = /^(?:\.?\/)*([^#]*)#?(.*)$/s.exec(written) ?? [];
    const from = { page: pageAt(name), id: decodeUrlPart(id) };
    if (!isSitePath(from.page) || isScriptUrl(url)) {
      const message = isScriptUrl(url) ? "this URL could run code" : `"${written}" is no address in the site`;
      diagnostics.report("redirect-invalid", message, place, 'write it as in "/old/page.html" = "../new.html"');
      return [];
    }
    const { path, query, anchor } = splitUrl(url);
    const isFromTop = path.startsWith(basePath) && !path.startsWith("//");
    if (query || (isAbsoluteUrl(url) && !isFromTop)) return [{ from, url, place }];
    const page = isFromTop ? path.slice(basePath.length) : path ? posix.join(folderOf(from.page), path) : from.page;
    return [{ from, to: { page: pageAt(page.replace(/^\.\//, "")), id: anchor }, url, place }];
  });
}

/** As a plain folder is read: its front page, its other files, and then its folders. */
function inFolderOrder(a: string, b: string): number {
  const rank = (file: string): number => ["readme.md", "index.md"].indexOf(basename(file).toLowerCase());
  if (dirname(a) === dirname(b)) return rank(b) - rank(a) || naturally(basename(a), basename(b));
  return naturally(dirname(a), dirname(b));
}

/** docbuild 0.1 read a book as a plain folder, from either of its two folders, and gave the pages flat names. */
export function flatNamesOf(chapters: ReadonlyMap<string, Section>, { root, src }: BookToml): Move[] {
  const files = [...chapters.keys()].sort(inFolderOrder);
  return [...new Set([src, root])].flatMap((folder) => {
    const taken = new Set<string>();
    return files.map((file): Move => {
      const path = wayTo(folder, file);
      const isFront = !taken.has("index") && /^(readme|index)\.\w+$/i.test(path);
      const stem = isFront ? "index" : safeStem(path.replace(/(\/(readme|index))?\.\w+$/i, ""));
      const name = taken.has(stem) ? `${stem}-${shortHash(path)}` : stem;
      taken.add(name);
      const to = { page: (chapters.get(file) as Section).page, id: "" };
      return { from: { page: `${name}.html`, id: "" }, to, anchors: "first-slugs" };
    });
  });
}

/** The pages that mdBook adds by itself. */
export const generatedPages = (front: string): Move[] =>
  ["index.html", "toc.html", "print.html"].map((page) => ({
    from: { page, id: "" },
    to: { page: front, id: "" },
    anchors: page === "print.html" ? "whole-book" : undefined,
  }));
