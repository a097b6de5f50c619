import { dirname, join, resolve } from "node:path";
import { isRecord } from "../common/collections.js";
import { jsonLocator, parseJson, repeatedKeys } from "../common/json.js";
import { namesOptions, splitAttribute } from "../common/names.js";
import { type Diagnostics, FatalError } from "../diagnostics/collector.js";
import { displayPath, type Place } from "../diagnostics/origin.js";
import { Confinement, NIX_STORE } from "../host/confinement.js";
import type { Files, Host } from "../host/files.js";
import { isInside, linkTargetOf, realPath, repositoryAround, statOf } from "../host/paths.js";
import type { Configuration, SettingKey, SettingTable } from "./catalogue.js";
import { CORE_SETTINGS } from "./catalogue.js";
import { complaintsAbout } from "./schema.js";
import type { Catalogue, Setting } from "./setting.js";

type KeyWith<Fields> = { [Key in SettingKey]: SettingTable[Key] extends Fields ? Key : never }[SettingKey];
type ListKey = KeyWith<{ shape: "list" }>;
type DefaultedKey = KeyWith<{ default: unknown }>;

/** Flags, docbuild.json and conventions, merged. All paths are absolute. */
export interface Settings
  extends Omit<Configuration, ListKey | DefaultedKey>,
    Required<Pick<Configuration, DefaultedKey>>,
    Record<ListKey, string[]> {
  /** The folder or file that was asked for. */
  source: string;
  /** `source` if it is a folder, or else the folder that contains it. */
  folder: string;
  /** What the user gave, without defaults. */
  given: Configuration;
  /** Where docbuild.json has a setting, or an item of one. Undefined if it comes from elsewhere. */
  placeOf(key: SettingKey, index?: number): Place | undefined;
  /** Where images go in the output. */
  mediaFolder: string;
  /** Folders of docbuild's own output, which may be read wherever they lie. */
  ownFolders: string[];
  /** If the site is one folder of a larger one: that folder's name, and the larger site's URL. */
  outerSite?: { folder: string; url?: string };
  /** Set by a command that checks addresses for the next build, without its flags. */
  isAddressCheck?: boolean;
  /** The commit that is checked out, if `revision` is only a branch that docbuild chose. */
  branchCommit?: string;
  /** The site's path on its host, used when there is no `baseUrl`. */
  basePath?: string;
  /** The text direction that the source states, which overrides that of its language. */
  textDirection?: string;
  /** Whether this is a preview, whose `baseUrl` is no real address and only puts the site at the root. */
  isPreview?: boolean;
  /** The errors that are only warnings for this kind of source. */
  asWarnings?: readonly string[];
}

export const isWebUrl = (text: string): boolean => /^(https?:)?\/\//.test(text);

export const isFlakeUrl = (text: string): boolean => /^[a-z][a-z+]+:/.test(text);

/** Returns undefined when docbuild.json has faults, which are then reported. */
export function loadSettings(
  sourcePath: string,
  flags: Configuration,
  catalogue: Catalogue,
  files: Files,
  host: Host,
): Settings | undefined {
  if (typeof sourcePath !== "string")
    throw new FatalError("no-source", "the source is not a string", undefined, "give the path of a folder or a file");

  const [written, attribute] = statOf(resolve(sourcePath)) ? [sourcePath] : splitAttribute(sourcePath);
  const path = resolve(written);
  const stats = statOf(path);
  if (!stats) {
    host.journal?.noteFile(path);
    const hint = isFlakeUrl(written)
      ? "clone the flake, and name its folder, as in .#nixosModules.default"
      : "name a folder, a root .md file, an options .json file, a module or a flake's output";
    throw new FatalError("no-source", `there is no file or folder ${written}`, undefined, hint);
  }
  const source = attribute ? `${path}#${attribute}` : path;
  const folder = stats.isDirectory() ? path : dirname(path);
  const config = readConfigFile(join(folder, "docbuild.json"), flags, catalogue, files, host.diagnostics);
  if (!config) return undefined;
  const beside = (name: string): string | undefined => {
    // An options file may share its folder with another manual, whose nav.json and redirects.json do not apply.
    const applies = name === "manpage-urls.json" || source === folder || !namesOptions(source);
    return applies && files.isFile(join(folder, name)) ? join(folder, name) : undefined;
  };
  if (host.diagnostics.hasErrors) return undefined;
  const given = merge(
    withAbsolutePaths(config.stored, folder, catalogue),
    withAbsolutePaths(flags, process.cwd(), catalogue),
    catalogue,
  );
  return {
    ...withDefaults(source, folder, given, catalogue),
    manpageUrls: given.manpageUrls ?? beside("manpage-urls.json"),
    redirects: given.redirects ?? beside("redirects.json"),
    nav: given.nav ?? beside("nav.json"),
    placeOf: (key, index) =>
      flags[key] === undefined && given[key] !== undefined
        ? config.locate(index === undefined ? [key] : [key, index])
        : undefined,
  };
}

/** What a build may read. Without `--confine`, that is the repository, the Nix store and whatever a setting names. */
export function confinementOf(settings: Settings, catalogue: Catalogue): Confinement | undefined {
  const { confine, source, folder } = settings;
  // An output folder that is a symbolic link could point anywhere, so it gets no exception.
  const own = settings.ownFolders.filter((path) => linkTargetOf(path) === undefined);
  if (confine !== undefined) return new Confinement(confine, true, own);
  const repository = repositoryAround(folder);
  if (!repository) return undefined;
  const named = Object.entries(catalogue)
    .flatMap(([key, { path }]): unknown => {
      const value = path && settings[key as SettingKey];
      return isRecord(value) ? (path === "key" ? Object.keys(value) : Object.values(value)) : (value ?? []);
    })
    .filter((path) => typeof path === "string");
  return new Confinement(repository, false, [NIX_STORE, source, folder, ...own, ...named]);
}

/** Settings from a configuration alone, whose paths are absolute already. */
export function withDefaults(source: string, folder: string, given: Configuration, catalogue: Catalogue): Settings {
  const values = Object.entries(catalogue).map(([key, setting]) => {
    const value = given[key as SettingKey] ?? setting.default;
    return [key, setting.shape === "list" ? [value ?? []].flat() : value];
  });
  const settings: Settings = {
    ...Object.fromEntries(values),
    source,
    folder,
    given,
    placeOf: () => undefined,
    mediaFolder: "media",
    ownFolders: [],
  };
  return {
    ...settings,
    // nixos-render-docs treats these two revisions as the default branch.
    revision: ["", "local"].includes(settings.revision) ? CORE_SETTINGS.revision.default : settings.revision,
    baseUrl: settings.baseUrl?.replace(/\/?$/, "/"),
  };
}

/** Settings from flags alone, for a folder that holds no manual and whose files must not configure anything. */
export const settingsFromFlags = (folder: string, flags: Configuration, catalogue: Catalogue): Settings =>
  withDefaults(folder, folder, withAbsolutePaths(flags, process.cwd(), catalogue), catalogue);

interface ConfigFile {
  stored: Configuration;
  locate(keys: (string | number)[]): Place;
}

function readConfigFile(
  file: string,
  flags: Configuration,
  catalogue: Catalogue,
  files: Files,
  diagnostics: Diagnostics,
): ConfigFile | undefined {
  if (!files.isFile(file)) return { stored: {}, locate: () => ({ file }) };
  const origin = files.text(file);
  const value = origin && parseJson(origin, diagnostics);
  if (!origin || !isRecord(value)) {
    const hint = 'write an object, such as { "title": "My manual" }';
    if (!diagnostics.hasErrors) diagnostics.report("invalid-config", "this file holds no settings", { file }, hint);
    return undefined;
  }
  diagnostics.reportFaults(repeatedKeys(origin.text), origin);
  const complaints = complaintsAbout(value, catalogue);
  const { output } = value;
  const isOutside = (path: string): boolean =>
    !isInside(realPath(resolve(flags.confine ?? "/")), realPath(resolve(dirname(file), path)));
  // Under --confine the file may be a stranger's, who must not choose where we write.
  if (flags.confine && !flags.output && typeof output === "string") {
    if (isOutside(output)) {
      const message = `"output" leads outside ${displayPath(resolve(flags.confine))}`;
      complaints.push({ key: "output", message, hint: "choose the folder with -o" });
    }
  }
  // Nor may an untrusted file choose which code Nix reads.
  for (const key of ["nixpkgs", "within", "args"] as const) {
    const paths = [value[key]].flat().filter((path) => typeof path === "string");
    if (flags.confine && !flags[key] && paths.some((path) => isFlakeUrl(path) || isOutside(path))) {
      const message = `"${key}" leads outside ${displayPath(resolve(flags.confine))}`;
      complaints.push({ key, message, hint: `choose it with --${key}` });
    }
  }
  const locate = jsonLocator(origin);
  for (const { key, message, hint } of complaints) diagnostics.report("invalid-config", message, locate([key]), hint);
  return complaints.length === 0 ? { stored: value, locate } : undefined;
}

function withAbsolutePaths(options: Configuration, base: string, catalogue: Catalogue): Configuration {
  const convert = (value: unknown, { path }: Setting): unknown => {
    const absolute = (text: string): string =>
      (path === "value unless URL" && isWebUrl(text)) || (path === "value unless flake" && isFlakeUrl(text))
        ? text
        : resolve(base, text.replaceAll("\\", "/"));
    if (!path) return value;
    if (!isRecord(value)) return Array.isArray(value) ? value.map(absolute) : absolute(String(value));
    const pairs = Object.entries(value as Record<string, string>);
    return Object.fromEntries(
      pairs.map(([key, item]) => (path === "key" ? [absolute(key), item] : [key, absolute(item)])),
    );
  };
  const given = Object.entries(options).filter(([key, value]) => value !== undefined && Object.hasOwn(catalogue, key));
  return Object.fromEntries(given.map(([key, value]) => [key, convert(value, catalogue[key] as Setting)]));
}

/** Flags win: a whole setting at a time, and pairs one name at a time. */
function merge(stored: Configuration, flags: Configuration, catalogue: Catalogue): Configuration {
  const pairs = (Object.keys(catalogue) as SettingKey[])
    .filter((key) => catalogue[key]?.shape === "pairs")
    .map((key) => [key, { ...(stored[key] as object), ...(flags[key] as object) }]);
  const without = (pairs: Record<string, string> = {}, names: object = {}): Record<string, string> =>
    Object.fromEntries(Object.entries(pairs).filter(([name]) => !Object.hasOwn(names, name)));
  return {
    ...stored,
    ...flags,
    ...Object.fromEntries(pairs),
    lenient: flags.lenient ?? (flags.strict ? false : stored.lenient),
    define: { ...without(stored.define, flags.defineFile), ...flags.define },
    defineFile: { ...without(stored.defineFile, flags.define), ...flags.defineFile },
  };
}
