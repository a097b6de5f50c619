// The addresses that an mdBook has besides those of its chapters.

import { posix } from "node:path";
import { UniqueNames } from "../../core/common/names.js";
import { decodeUrlPart, folderOf, isAbsoluteUrl, isScriptUrl, isSitePath, splitUrl } from "../../core/common/url.js";
import type { Diagnostics } from "../../core/diagnostics/collector.js";
import type { Forward } from "../../core/model/address.js";
import { blocksOf, type Section } from "../../core/model/book.js";
import type { Heading } from "../../core/model/nodes.js";
import { indexOutline } from "../../core/model/outline.js";
import { walk } from "../../core/model/walk.js";
import type { BookToml } from "./book-toml.js";

const pageAt = (path: string): string => path.replace(/(^|\/)\.?$/, "$1index.html");

/** The redirects in `[output.html.redirect]`. A relative target is resolved from the old page. */
export function redirectsOf({ redirects, origin, basePath = "/" }: BookToml, diagnostics: Diagnostics): Forward[] {
  return redirects.flatMap(({ from: written, to: url, at }): Forward[] => {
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
    if (query || (isAbsoluteUrl(url) && !isFromTop)) return [{ from, url, place, kind: "declared" }];
    const page = isFromTop ? path.slice(basePath.length) : path ? posix.join(folderOf(from.page), path) : from.page;
    return [{ from, to: { page: pageAt(page.replace(/^\.\//, "")), id: anchor }, url, place, kind: "declared" }];
  });
}

/** Redirects for the pages that mdBook generates: index.html, toc.html and print.html. */
export function generatedPages(root: Section): Forward[] {
  const to = { page: root.page, id: "" };
  const pages = ["index.html", "toc.html", PRINT].map(
    (page): Forward => ({ from: { page, id: "" }, to, kind: "declared" }),
  );
  return [...pages, ...printAnchors(root)];
}

const PRINT = "print.html";

/** Redirects for the anchors of print.html, where mdBook numbers repeated heading ids across the whole book. */
function printAnchors(root: Section): Forward[] {
  const names = new UniqueNames();
  const forwards: Forward[] = [];
  for (const section of indexOutline(root).sections) {
    const add = ({ id, slug }: Section | Heading): void => {
      const own = id ?? slug;
      if (own)
        forwards.push({
          from: { page: PRINT, id: names.claim(own) },
          to: { page: section.page, id: own },
          kind: "declared",
        });
    };
    add(section);
    walk(blocksOf(section), (node) => (node.type === "heading" ? add(node) : node.type !== "paragraph"));
  }
  return forwards.filter(({ from, to }) => from.id !== to?.id);
}
