// What mkdocs.yml says: settings that docbuild has too, and those that only its reader needs.
import { dirname, join, resolve } from "node:path";
import { isRecord } from "../../core/common/collections.js";
import type { Place } from "../../core/diagnostics/origin.js";
import type { Files } from "../../core/host/files.js";
import { isInside, resolveFrom } from "../../core/host/paths.js";
import { CORE_SETTINGS } from "../../core/settings/catalogue.js";
import { isWebUrl, type Settings } from "../../core/settings/settings.js";
import { type SiteSettings, withSiteSettings } from "../../core/settings/site-settings.js";
import { isOff, recordIn, textIn, YamlFile } from "./yaml-file.js";

/** Plugins or extensions by their names, each with its options and its place. */
export type NamedEntries = Map<string, { options: Record<string, unknown>; place: Place }>;

export interface MkdocsYml {
  file: YamlFile;
  /** Its values, over those that it inherits. */
  value: Record<string, unknown>;
  /** The folder of mkdocs.yml. */
  home: string;
  docs: string;
  extensions: NamedEntries;
  plugins: NamedEntries;
  /** Whether the file that it inherits from is missing, so that its extensions and plugins are not known. */
  isPartial: boolean;
}

/** The settings with what one of these mkdocs.yml files says: the folder's own, or one above that names it as `docs_dir`. */
export function withMkdocsYml(settings: Settings, candidates: string[], files: Files): Settings {
  const { folder, confine } = settings;
  for (const path of candidates.filter((file) => isInside(confine ?? "/", file))) {
    // A stranger's file must not publish our environment.
    const config = readConfig(path, confine ? {} : process.env, files);
    if (!config || (config.home !== folder && config.docs !== folder)) continue;
    return { ...withSiteSettings(settings, siteOf(config, files)), mkdocsYml: config };
  }
  return settings;
}

function readConfig(path: string, env: NodeJS.ProcessEnv, files: Files): MkdocsYml | undefined {
  const origin = files.text(path);
  if (!origin) return undefined;
  const file = new YamlFile(origin, env);
  const seen = new Set([path]);
  let { value } = file;
  let isPartial = false;
  for (let last = file; "INHERIT" in last.value && !isPartial; ) {
    const parent = resolveFrom(last.origin.file, textIn(last.value.INHERIT) ?? "");
    const inherited = files.isFile(parent) && !seen.has(parent) ? files.text(parent) : undefined;
    seen.add(parent);
    isPartial = !inherited;
    if (inherited) last = new YamlFile(inherited, env);
    value = merged(last.value, value);
  }
  const home = dirname(path);
  const [extensions, plugins] = ["markdown_extensions", "plugins"].map((key) => namedIn(value[key], key, file)) as [
    NamedEntries,
    NamedEntries,
  ];
  return { file, value, home, docs: resolve(home, textIn(value.docs_dir) ?? "docs"), extensions, plugins, isPartial };
}

function merged(base: Record<string, unknown>, own: Record<string, unknown>): Record<string, unknown> {
  const entries = Object.entries(own).map(([key, value]) => [
    key,
    isRecord(value) && isRecord(base[key]) ? merged(base[key], value) : value,
  ]);
  return { ...base, ...Object.fromEntries(entries) };
}

/** A list of names and one-key mappings, or one mapping. */
function namedIn(written: unknown, key: string, file: YamlFile): NamedEntries {
  const entries = Array.isArray(written)
    ? written.flatMap((item, index) =>
        Object.entries(typeof item === "string" ? { [item]: {} } : recordIn(item)).map(([name, options]) => ({
          name,
          options,
          at: index,
        })),
      )
    : Object.entries(recordIn(written)).map(([name, options]) => ({ name, options, at: name }));
  // A mapping's value may start on the next line, so the name itself is looked for.
  const placeOf = (name: string, at: string | number): Place => {
    const offset = file.origin.text.lastIndexOf(name, file.rangeOf([key, at])?.offset);
    return offset < 0 ? file.placeOf([key]) : file.origin.locate({ offset, length: name.length });
  };
  return new Map(
    entries
      .filter(({ options }) => !isOff(recordIn(options).enabled))
      .map(({ name, options, at }) => [
        name.replace(/^(markdown\.extensions\.|material\/)/, ""),
        { options: recordIn(options), place: placeOf(name, at) },
      ]),
  );
}

function siteOf({ value, home, docs }: MkdocsYml, files: Files): SiteSettings {
  const theme = recordIn(value.theme);
  const inDocs = (written: unknown): string | undefined => {
    const name = textIn(isRecord(written) ? written.path : written);
    if (name === undefined || isWebUrl(name)) return name;
    // A file may also come from the theme, which docbuild does not use.
    return [docs, resolve(home, textIn(theme.custom_dir) ?? docs)]
      .map((folder) => join(folder, name))
      .find((file) => files.isFile(file));
  };
  const localFile = (written: unknown): string | undefined => [inDocs(written)].find((file) => file && !isWebUrl(file));
  const list = (written: unknown): string[] => [written ?? []].flat().flatMap((item) => inDocs(item) ?? []);
  const webUrl = (written: unknown): string | undefined =>
    [textIn(written)].find((url) => url && !CORE_SETTINGS.baseUrl.refuse(url));
  const repository = webUrl(value.repo_url)?.replace(/\/$/, "");
  const language = textIn(theme.language ?? theme.locale)?.replaceAll("_", "-");
  const editUrl = editUrlOf(value, repository);
  return {
    home,
    repository,
    edit: editUrl && !CORE_SETTINGS.editUrl.refuse(editUrl) ? { url: editUrl, from: docs } : undefined,
    configuration: {
      title: textIn(value.site_name),
      baseUrl: webUrl(value.site_url)?.replace(/\/?$/, "/"),
      language: language && !CORE_SETTINGS.language.refuse(language) ? language : undefined,
      footer: textIn(value.copyright) && asMarkdown(String(value.copyright)),
      logo: localFile(theme.logo),
      favicon: localFile(theme.favicon),
      stylesheet: list(value.extra_css),
      script: list(value.extra_javascript),
    },
  };
}

function editUrlOf(value: Record<string, unknown>, repository: string | undefined): string | undefined {
  const uri = textIn(value.edit_uri);
  const template = textIn(value.edit_uri_template) ?? (uri && `${uri.replace(/\/$/, "")}/{path}`);
  return template && (isWebUrl(template) ? template : repository && `${repository}/${template.replace(/^\//, "")}`);
}

/** `copyright` is HTML, of which the footer keeps the words and the links. */
const asMarkdown = (html: string): string =>
  html
    .replace(/\s+/g, " ")
    .replace(/[\\`*_[\]{~]/g, "\\$&")
    .replace(/<a\s[^<>]*?href=["']([^"'<>\s]+)["'][^<>]*>(.*?)<\/a>/gi, (_, url: string, words: string) =>
      /^(https?|mailto):/.test(url) ? `[${words}](${url.replaceAll("\\", "").replace(/[()]/g, "\\$&")})` : words,
    )
    .replace(/<br\s*\/?>/gi, " ")
    .replace(/<\/?[a-z][^<>]*>/gi, "")
    .replace(/^\s*(\d*)([-+.)>#:])/, "$1\\$2");
