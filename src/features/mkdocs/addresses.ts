// The addresses that MkDocs gives to pages and headings. Published links name them.
import { dirname, join, posix } from "node:path";
import { encodeUrlPart, folderOf, isAbsoluteUrl, isScriptUrl, isSitePath, splitUrl } from "../../core/common/url.js";
import type { Diagnostics } from "../../core/diagnostics/collector.js";
import { wayTo } from "../../core/host/paths.js";
import type { Forward } from "../../core/model/address.js";
import type { OptionSlugs } from "../../core/model/book.js";
import type { Block, Node } from "../../core/model/nodes.js";
import { AS_WRITTEN } from "../../core/model/resolution.js";
import { textOf } from "../../core/model/text.js";
import { type AnyNode, walk } from "../../core/model/walk.js";
import type { MkdocsYml } from "./mkdocs-yml.js";
import { isOff, recordIn, textIn } from "./yaml-file.js";

export const isIndexName = (path: string): boolean => /(^|[\\/])(index|README)\.\w+$/.test(path);

/** The files that can be a folder's own page. The first that exists wins. */
export const indexFilesIn = (folder: string): string[] => ["index.md", "README.md"].map((name) => join(folder, name));

/** The page of a Markdown file, given by its path in `docs_dir`. */
export function pageOf(path: string, { value }: MkdocsYml): string {
  if (isIndexName(path)) return path.replace(/[^/]*$/, "index.html");
  return path.replace(/\.\w+$/, isOff(value.use_directory_urls) ? ".html" : "/index.html");
}

/** Python-Markdown's slug. With any `slugify`, which is mostly pymdownx's, letters outside ASCII stay. */
export function slugIn({ extensions }: MkdocsYml): (words: string) => string {
  const { slugify, separator = "-" } = extensions.get("toc")?.options ?? {};
  if (slugify !== undefined)
    return (words) =>
      words
        .normalize()
        .trim()
        .toLowerCase()
        .replace(/[^\p{L}\p{N}_ -]/gu, "")
        .replaceAll(" ", String(separator));
  return (words) =>
    words
      .normalize("NFKD")
      .replace(/[^\w \t\n-]/g, "")
      .trim()
      .toLowerCase()
      .replaceAll(String(separator), " ")
      .replace(/\s+/g, String(separator));
}

/** Hands out each slug once. A repeat counts on from the number that it ends in. */
function uniqueSlugs(taken: Set<string>): (preferred: string) => string {
  const latest = new Map<string, string>();
  return (preferred) => {
    let slug = latest.get(preferred) ?? preferred;
    while (!slug || taken.has(slug))
      slug = /_\d+$/.test(slug) ? slug.replace(/\d+$/, (count) => String(Number(count) + 1)) : `${slug}_1`;
    latest.set(preferred, slug);
    taken.add(slug);
    return slug;
  };
}

/** Python-Markdown takes `\<name>` for a tag, which no slug has. Some sites mend that escape first, and some do not. */
export const optionSlugsIn =
  (config: MkdocsYml): OptionSlugs =>
  (names, taken) =>
    [names, names.map((name) => name.replace(/<[^<>]*>/g, ""))].map((headings) =>
      headings.map(slugIn(config)).map(uniqueSlugs(new Set(taken))),
    );

/** Gives each heading without an id its slug, to which images and footnotes add nothing. */
export function addSlugs(blocks: Block[], slugOf: (words: string) => string): void {
  const wordsOf = (node: Node): string => {
    if (node.type === "image" || node.type === "footnoteReference") return "";
    return (node as AnyNode).children?.map(wordsOf).join("") ?? textOf([node], AS_WRITTEN);
  };
  const taken = new Set<string>();
  walk(blocks, (node) => void ("id" in node && node.id && taken.add(node.id)));
  const claim = uniqueSlugs(taken);
  walk(blocks, (node) => {
    if (node.type === "heading" && !node.id) node.slug = claim(slugOf(wordsOf(node)));
  });
}

/**
 * A link's URL as seen from its file. MkDocs leaves the URLs of raw HTML alone, so those start at the page, and one
 * that starts with a slash names a file of the site if there is one.
 */
export function fromFile(
  url: string,
  file: string,
  isRaw: boolean,
  config: MkdocsYml,
  exists: (file: string) => boolean,
): string {
  const { path } = splitUrl(url);
  const isFromTop = /^\/(?!\/)/.test(url);
  if (!path || (!isFromTop && (!isRaw || isAbsoluteUrl(url)))) return url;
  const siteUrl = textIn(config.value.site_url) ?? "";
  const base = URL.canParse(siteUrl) ? new URL(siteUrl).pathname.replace(/\/?$/, "/") : "/";
  const inSite = isFromTop
    ? path.slice(path.startsWith(base) ? base.length : 1)
    : posix.join(folderOf(pageOf(wayTo(config.docs, file), config)), path);
  const stem = join(config.docs, inSite).replace(/[\\/]$/, "");
  const target = [stem, `${stem}.md`, ...indexFilesIn(stem)].find(exists);
  return target ? encodeUrlPart(wayTo(dirname(file), target)) + url.replace(/^[^?#]*/, "") : url;
}

/** The `redirect_maps` of the plugin `redirects`, which name Markdown files. */
export function redirectsOf(config: MkdocsYml, diagnostics: Diagnostics): Forward[] {
  const plugin = config.plugins.get("redirects");
  return Object.entries(recordIn(plugin?.options.redirect_maps)).flatMap(([old, written]): Forward[] => {
    const { origin } = config.file;
    const offset = origin.text.indexOf(old);
    const place = offset < 0 ? plugin?.place : origin.locate({ offset, length: old.length });
    const [from, url] = [{ page: pageOf(old, config), id: "" }, String(written)];
    if (!isSitePath(from.page) || isScriptUrl(url)) {
      const message = isScriptUrl(url) ? "this URL could run code" : `"${old}" is no page of the site`;
      diagnostics.report("redirect-invalid", message, place, "write it as in old.md: guide/new.md");
      return [];
    }
    if (isAbsoluteUrl(url)) return [{ from, url, place, kind: "declared" }];
    const { path, anchor } = splitUrl(url);
    return [{ from, to: { page: pageOf(path, config), id: anchor }, place, kind: "declared" }];
  });
}
