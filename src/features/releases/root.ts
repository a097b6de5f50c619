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
import type { ListedRelease, ReleasesData } from "./protocol.js";
import { RELEASES_DATA } from "./protocol.js";
import { STUB_SCRIPT } from "./stubs.js";

/** The root has the current release's, so that other manuals and `--against` may go on naming the root. */
export const DESCRIPTIONS = [INVENTORY, SNAPSHOT];

/** The base script under a name that no release has, so that the root's 404.html passes theirs by. */
const ROOT_SCRIPT = "docbuild-root.js";

export interface BuiltRelease extends Omit<ListedRelease, "aliases"> {
  pages(): ReadonlySet<string>;
  read(path: string): Buffer | undefined;
  copies(isWanted: (path: string) => boolean): OutputFile[];
}

/** Hosts and crawlers look for these only at the root. */
const belongsAtRoot = (path: string): boolean => /^(CNAME|robots\.txt|\.well-known\/.*)$/.test(path);

/** A program cannot follow a stub, so an alias has a copy of each file that is neither a page nor there only for pages and hosts. */
export function aliasFiles(release: BuiltRelease): OutputFile[] {
  const isForPrograms = (path: string): boolean =>
    isSitePath(path) &&
    !isHtmlName(path) &&
    !belongsAtRoot(path) &&
    !/^(assets\/(docbuild[.-]|data\/.*\.js$)|_redirects$|sitemap\.xml$)/.test(path);
  return release.copies(isForPrograms).map((file) => ({ ...file, yields: "loudly" }));
}

/** The current release's. If it has no CNAME, the last release that has one gives it, so that the site keeps its domain. */
function hostFiles(releases: BuiltRelease[], current: BuiltRelease): OutputFile[] {
  const files = [...releases, current].flatMap((release) =>
    release.copies((path) => belongsAtRoot(path) && (release === current || path === "CNAME")),
  );
  return [...new Map(files.map((file): [string, OutputFile] => [file.path, { ...file, yields: "quietly" }])).values()];
}

const LLMS_INDEX = "llms.txt";

/** An `llms.txt` as it must read one folder further up. `folder` is a URL, with its slash. */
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
    { path: "_redirects", yields: "quietly", render: () => rules },
    { path: "404.html", yields: "quietly", render: () => notFoundPage(current, location?.path) },
    { path: ".nojekyll", yields: "quietly", render: () => "" },
  ];
  return files.filter((file) => file !== undefined);
}

/** A release's own sitemap leaves the stubs out, but one that was copied in may name another place. */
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

/** The current release's own page has the search and looks ids up. */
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
