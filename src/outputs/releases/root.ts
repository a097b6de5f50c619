// The files at the root of a site with releases, where hosts and the releases' own pages look for them.
import { type ListedRelease, RELEASES_DATA, type ReleasesData } from "../../browser/protocol.js";
import { inGaps } from "../../common/strings.js";
import { encodeUrlPart, locationOf } from "../../common/url.js";
import { forwardsOf, type ReleaseList, releaseCalled } from "../../model/releases.js";
import { ENGLISH } from "../../model/words.js";
import { html } from "../../render/html/markup.js";
import { SNAPSHOT } from "../../resolve/changes/stored.js";
import { INVENTORY } from "../../resolve/redirects/inventory.js";
import { indexAbove, LLMS_INDEX } from "../markdown/llms.js";
import type { OutputFile } from "../output.js";
import { dataFile, themeFile } from "../pages/assets.js";
import { SITEMAP, sitemapFile } from "../site/sitemap.js";
import { STUB_SCRIPT } from "./stubs.js";

/** The root has the current release's, so that other manuals and `--against` may go on naming the root. */
export const DESCRIPTIONS = [INVENTORY, SNAPSHOT];

export interface BuiltRelease extends Omit<ListedRelease, "aliases"> {
  pages(): ReadonlySet<string>;
  read(path: string): Buffer | undefined;
}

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
  const copies = DESCRIPTIONS.map((path) => {
    const bytes = current.read(path);
    return bytes && { path, render: () => bytes };
  });
  const llms = current.read(LLMS_INDEX);
  const rules = redirectRules(list, releases, current, location?.path ?? "/");
  const files: (OutputFile | undefined)[] = [
    dataFile(RELEASES_DATA, () => data),
    themeFile(STUB_SCRIPT),
    ...copies,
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

/** The current release's own page has the search and looks ids up, if its base lets it work from anywhere. */
function notFoundPage(current: BuiltRelease, root: string | undefined): string | Buffer {
  const own = current.read("404.html");
  if (root && own?.includes(html`<base href="${folderIn(root, current.name)}"/>`.html)) return own;
  return html`<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<meta name="color-scheme" content="light dark"/>
<meta name="robots" content="noindex"/>
<title>${ENGLISH.notFound}</title>
</head>
<body><main><h1>${ENGLISH.notFound}</h1><p>${inGaps(ENGLISH.startFrom, html`<a href="${root}index.html">${ENGLISH.frontPage}</a>`)}</p></main></body>
</html>
`.html;
}
