import { join } from "node:path";
import type { Files, Host } from "../../core/host/files.js";
import type { Settings } from "../../core/settings/settings.js";
import { withSiteSettings } from "../../core/settings/site-settings.js";
import type { Feature } from "../../feature.js";

export const GUIDE_FOLDERS = ["doc", "docs"];

const rootOf = (settings: Settings): string[] => withSiteSettings(settings, { home: settings.folder }).sourceRoot;

/** The settings of a flake's manual: links from its git remote, and another tool's book as the source if it has one. */
export function withFlake(settings: Settings, files: Files, _: Host, features: readonly Feature[]): Settings {
  const { folder: flake } = settings;
  const configFiles = features.flatMap(({ sources = [] }) => sources.flatMap(({ configFiles = [] }) => configFiles));
  // nix/needed.nix has the same places, so that the builder copies the book.
  const book = [".", ...GUIDE_FOLDERS, "manual", ...GUIDE_FOLDERS.map((name) => `${name}/manual`)]
    .map((name) => join(flake, name))
    .find((folder) => configFiles.some((name) => files.isFile(join(folder, name))));
  const redirects = join(book ?? flake, "redirects.json");
  return {
    // A book completes the settings by itself.
    ...(book
      ? { ...settings, source: book, folder: book, sourceRoot: rootOf(settings) }
      : withSiteSettings(settings, { home: flake })),
    redirects: settings.redirects ?? (files.isFile(redirects) ? redirects : undefined),
    flake,
    // One module that fails must not cost the manual.
    asWarnings: ["invalid-module"],
  };
}
