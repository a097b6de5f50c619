// The files at the root of a site with releases, where hosts and the releases' own pages look for them.

import { INVENTORY } from "../../core/addresses/inventory.js";
import { inGaps } from "../../core/common/strings.js";
import { encodeUrlPart, isHtmlName, isSitePath, locationOf, pageUrl } from "../../core/common/url.js";
import { html } from "../../core/html/markup.js";
import { ENGLISH } from "../../core/model/words.js";
import { BASE_SCRIPT, baseTags, withBaseTags } from "../../core/site/not-found.js";
import type { OutputFile } from "../../core/site/output.js";
import { dataFile, themeFile } from "../../core/site/pages/assets.js";
import { SITEMAP, sitemapFile } from "../../core/site/sitemap.js";
import { NO_INDEX, stubPage } from "../../core/site/stub.js";
import { SNAPSHOT } from "./changes/model.js";
import { forwardsOf, type ReleaseList, releaseCalled } from "./list.js";
import { type ListedRelease, RELEASES_DATA, type ReleasesData } from "./protocol.js";
import { STUB_SCRIPT } from "./stubs.js";

/**
 * The files that describe a site. The root has copies of the current release's, so that other manuals and `--against`
 * can name the root.
 */
export const DESCRIPTIONS = [INVENTORY, SNAPSHOT];

/**
 * The root's copy of the base script. Its name is unique, so that 404.html, which tries each folder above it, skips the
 * releases' copies.
 */
const ROOT_SCRIPT = "docbuild-root.js";

export interface BuiltRelease extends Omit<ListedRelease, "aliases"> {
  pages(): ReadonlySet<string>;
  read(path: string): Buffer | undefined;
  copies(isWanted: (path: string) => boolean): OutputFile[];
}

/** Whether a file is one that hosts and crawlers only look for at the root. */
const belongsAtRoot = (path: string): boolean => /^(CNAME|robots\.txt|\.well-known\/.*)$/.test(path);

/**
 * The files that an alias copies from its release, such as downloads and JSON, since a program cannot follow an HTML
 * redirect.
 */
export function aliasFiles(release: BuiltRelease): OutputFile[] {
  const isForPrograms = (path: string): boolean =>
    isSitePath(path) &&
    !isHtmlName(path) &&
    !belongsAtRoot(path) &&
    !/^(assets\/(docbuild[.-]|data\/.*\.js$)|_redirects$|sitemap\.xml$)/.test(path);
  return release.copies(isForPrograms).map((file) => ({ ...file, yields: "loudly" }));
}

/**
 * The current release's CNAME, robots.txt and .well-known. If it has no CNAME, the latest one is kept, so that the site
 * keeps its domain.
 */
function hostFiles(releases: BuiltRelease[], current: BuiltRelease): OutputFile[] {
  const files = [...releases, current].flatMap((release) =>
    release.copies((path) => belongsAtRoot(path) && (release === current || path === "CNAME")),
  );
  return [...new Map(files.map((file): [string, OutputFile] => [file.path, { ...file, yields: "quietly" }])).values()];
}

const LLMS_INDEX = "llms.txt";

/** Prefixes the relative links of an `llms.txt` with `folder`, a URL that ends in a slash, for the copy at the root. */
const indexAbove = (folder: string, index: string): string =>
  index.replace(/(?<!\\)\]\((?![a-z][a-z\d+.-]*:|[/#<])/gi, (opening) => opening + folder);

const folderIn = (root: string, name: string): string => `${root}${encodeUrlPart(name)}/`;

export function rootFiles(list: ReleaseList, releases: BuiltRelease[], current: BuiltRelease): OutputFile[] {
  const location = list.baseUrl === undefined ? undefined : locationOf(list.baseUrl);
  const data: ReleasesData = {
    current: current.name,
    releases: releases.map(({ name, front, shards }) => ({
      name,
      aliases: releaseCalled(list, name)?.aliases ?? [],
      front,
      shards,
    })),
  };
  const copies = current.copies((path) => DESCRIPTIONS.includes(path));
  const llms = current.read(LLMS_INDEX);
  const rules = redirectRules(list, releases, current, location?.path ?? "/");
  const files: (OutputFile | undefined)[] = [
    dataFile(RELEASES_DATA, () => data),
    themeFile(STUB_SCRIPT),
    { ...themeFile(BASE_SCRIPT), path: `assets/${ROOT_SCRIPT}` },
    ...copies.map((file): OutputFile => ({ ...file, yields: "loudly" })),
    ...hostFiles(releases, current),
    llms && { path: LLMS_INDEX, yields: "quietly", render: () => indexAbove(folderIn("", current.name), String(llms)) },
    location && sitemapOf(current, folderIn(location.url, current.name)),
    { path: "_redirects", yields: "quietly", ruleCount: rules.split("\n").length - 1, render: () => rules },
    { path: "404.html", yields: "quietly", render: () => notFoundPage(current, location?.path) },
    { path: ".nojekyll", yields: "quietly", render: () => "" },
  ];
  return files.filter((file) => file !== undefined);
}

/**
 * The root's sitemap. The release's own is preferred, since it omits the stubs, unless it was built for another URL.
 */
function sitemapOf(release: BuiltRelease, url: string): OutputFile {
  const own = release.read(SITEMAP);
  const made = sitemapFile(url, [...release.pages()]);
  return own?.includes(html`<loc>${url}`.html) ? { ...made, render: () => own } : made;
}

/** Hosts read only the root's `_redirects`. Where an alias or the root leads will change, so those rules are temporary. */
function redirectRules(list: ReleaseList, releases: BuiltRelease[], current: BuiltRelease, root: string): string {
  const rulesOf = ({ name, read }: BuiltRelease): string[] =>
    String(read("_redirects") ?? "")
      .split("\n")
      .filter((line) => line.startsWith(folderIn(root, name)));
  const atRoot = rulesOf(current).map(
    (line) => root + line.slice(folderIn(root, current.name).length).replace(/ 301$/, " 302"),
  );
  const folders = Array.from(
    forwardsOf(list),
    ([from, to]) => `${folderIn(root, from)}* ${folderIn(root, to)}:splat 302`,
  );
  return [...releases.flatMap(rulesOf), ...atRoot, ...folders].map((line) => `${line}\n`).join("");
}

/** The root's 404.html. It reuses the current release's, which has the search and can look up ids. */
function notFoundPage(current: BuiltRelease, root: string | undefined): string {
  const base = baseTags(root, folderIn("", current.name), ROOT_SCRIPT);
  const own = withBaseTags(String(current.read("404.html") ?? ""), base);
  if (own) return own;
  const home = html`<a href="${pageUrl(current.front)}">${ENGLISH.frontPage}</a>`;
  return stubPage({
    language: "en",
    title: ENGLISH.notFound,
    head: html`<meta name="generator" content="docbuild"/>\n${base}\n${NO_INDEX}`,
    body: html`<h1>${ENGLISH.notFound}</h1><p>${inGaps(ENGLISH.startFrom, home)}</p>`,
  });
}
