// What ndg.toml says: settings that docbuild has too, and those that only its reader needs.

import { dirname, resolve } from "node:path";
import type { Diagnostics, Fault } from "../../core/diagnostics/collector.js";
import type { Request, TextOrigin } from "../../core/diagnostics/origin.js";
import type { Files } from "../../core/host/files.js";
import { isInside, realPath } from "../../core/host/paths.js";
import type { SettingKey } from "../../core/settings/catalogue.js";
import type { Settings } from "../../core/settings/settings.js";
import { parseToml, TomlReader } from "../../core/settings/toml.js";

export interface NdgToml {
  origin: TextOrigin;
  /** The file of `module_options`. */
  options?: { file: string; request: Request };
  /** The folder of `assets_dir`, which is published as assets/. */
  assets?: string;
  /** Warnings about the file. They are reported later, once the settings say how strict to be. */
  faults: Fault[];
}

/** Keys that only tune ndg's own run, search and highlighter, so no content is lost. */
const IGNORED_KEYS =
  /^(output_dir|jobs|generate_anchors|highlight_code|tab_style|syntax_queries_path|search|postprocess|index)$/;

/** The settings with what an ndg.toml says, if it lies in the source or names it. docbuild.json and flags win. */
export async function withNdgToml(
  settings: Settings,
  file: string,
  files: Files,
  diagnostics: Diagnostics,
): Promise<Settings> {
  const { folder: named, given, confine } = settings;
  const home = dirname(file);
  const origin = home === named || isInside(realPath(confine ?? "/"), realPath(home)) ? files.text(file) : undefined;
  if (!origin) return settings;
  const keys = new TomlReader(origin, await parseToml(origin), diagnostics);
  const input = keys.text("input_dir") ?? ".";
  // Paths start where ndg is run. That is above the file, if it lies among the pages and still names their folder.
  const above = resolve(
    home,
    input.replace(/[^/]+/g, (name) => (name === "." ? name : "..")),
  );
  const root = resolve(above, input) === home && !files.isFolder(resolve(home, input)) ? above : home;
  const pages = resolve(root, input);
  if (home !== named && pages !== named) return settings;
  const isUsable = files.isFolder(pages) && isInside(realPath(named), realPath(pages));
  if (!isUsable)
    keys.warn(
      ["input_dir"],
      `input_dir is no folder in the source, so it has no effect`,
      "name the folder of the pages as the source",
    );
  const folder = isUsable ? pages : named;

  const pathAt = (key: string): string | undefined => {
    const path = keys.text(key);
    return path ? resolve(root, path) : undefined;
  };
  const pathsAt = (key: string): string[] | undefined => keys.list(key)?.map((path) => resolve(root, path));
  const [stylesheet, options] = [pathAt("stylesheet_path"), pathAt("module_options")];
  const revision = keys.text("revision");
  const defaults = {
    title: keys.text("title"),
    footer: keys.text("footer_text"),
    stylesheet: pathsAt("stylesheet_paths") ?? (stylesheet ? [stylesheet] : undefined),
    script: pathsAt("script_paths"),
    manpageUrls: pathAt("manpage_urls_path"),
    revision: revision === "local" ? undefined : revision,
  };
  const ndgToml: NdgToml = {
    origin,
    options: options ? { file: options, request: () => origin.locate(keys.rangeOf(["module_options"])) } : undefined,
    assets: pathAt("assets_dir"),
    faults: keys.faults,
  };
  if (ndgToml.assets && !files.isFolder(ndgToml.assets))
    keys.warn(["assets_dir"], "assets_dir is no folder, so no assets are copied", "correct it, or remove it");
  for (const path of keys.unread(/^$/)) if (!IGNORED_KEYS.test(path.join("."))) keys.warn(path);
  const open = Object.entries(defaults).filter(([key, value]) => value && given[key as SettingKey] === undefined);
  return { ...settings, ...Object.fromEntries(open), source: folder, folder, ndgToml };
}
