// What `docbuild build` writes, and `serve` shows.

import { INVENTORY } from "../addresses/inventory.js";
import { THEME_STYLE } from "../html/styles.js";
import type { Manual } from "../model/manual.js";
import type { Project } from "../settings/project.js";
import type { Settings } from "../settings/settings.js";
import { attachedFiles, mediaFiles } from "./media.js";
import type { OutputFile } from "./output.js";
import type { Site } from "./pages/site.js";
import { planSite } from "./pages/site.js";
import type { PageParts } from "./shell.js";
import { SITEMAP } from "./sitemap.js";
import { themedFiles } from "./themed-site.js";

/** Files that a feature adds to the site. */
export interface SiteOutput {
  /** The paths of the files that authors may link to. Links are checked before any file is made. */
  paths?(settings: Settings): string[];
  files(site: Site, extensions: readonly SiteExtension[]): OutputFile[] | Promise<OutputFile[]>;
}

export interface SiteExtension {
  pageParts?(site: Site): PageParts;
  outputs?: readonly SiteOutput[];
  /** The folder of the built site that a path stands for. */
  siteBehind?(path: string): Promise<string>;
}

export async function folderBehind(path: string, extensions: readonly SiteExtension[]): Promise<string> {
  let folder = path;
  for (const { siteBehind } of extensions) folder = (await siteBehind?.(folder)) ?? folder;
  return folder;
}

export async function siteFiles(
  manual: Manual,
  project: Project,
  extensions: readonly SiteExtension[],
): Promise<OutputFile[]> {
  const site = planSite(manual, project, THEME_STYLE);
  const parts = extensions.flatMap(({ pageParts }) => pageParts?.(site) ?? []);
  const files = [attachedFiles(manual), themedFiles(site, parts), mediaFiles(manual)];
  for (const output of extensions.flatMap(({ outputs = [] }) => outputs))
    files.push(await output.files(site, extensions));
  return files.flat();
}

/** The files of the site that are no pages, and that a link may name. */
export function sitePaths(settings: Settings, extensions: readonly SiteExtension[]): Set<string> {
  const added = extensions.flatMap(({ outputs = [] }) => outputs.flatMap(({ paths }) => paths?.(settings) ?? []));
  return new Set([INVENTORY, ...(settings.baseUrl ? [SITEMAP] : []), ...added]);
}
