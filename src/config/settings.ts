import { dirname, join, resolve } from "node:path";
import { isRecord } from "../common/collections.js";
import { namesOptions, splitAttribute } from "../common/names.js";
import { type Diagnostics, FatalError } from "../diagnostics/collector.js";
import { displayPath, type Place } from "../diagnostics/origin.js";
import { Confinement, NIX_STORE } from "../host/confinement.js";
import { Files, type Host } from "../host/files.js";
import { isInside, linkTargetOf, realPath, repositoryAround, statOf } from "../host/paths.js";
import { jsonLocator, parseJson, repeatedKeys } from "../syntax/json.js";
import { type BookToml, findBookToml, unlessForeign } from "./book-toml.js";
import { SETTINGS, type Setting } from "./catalogue.js";
import type { Configuration } from "./configuration.js";
import { complaintsAbout } from "./schema.js";

type ListKey = "alias" | "sourceRoot" | "untested" | "exclude" | "redirectExempt" | "stylesheet" | "script" | "ignore";
type DefaultedKey = "index" | "layout" | "revision" | "search" | "language";

type PluginKey = "remarkPlugin" | "rehypePlugin";

export interface PluginRequest {
  name: string;
  /** None, or one value. */
  options: unknown[];
  /** Where the name is looked up from. */
  folder: string;
  /** In docbuild.json, unless a flag names it. */
  place?: Place;
}

/** Flags, docbuild.json and conventions, merged. All paths are absolute. */
export interface Settings
  extends Omit<Configuration, ListKey | DefaultedKey | PluginKey>,
    Required<Pick<Configuration, DefaultedKey>>,
    Record<ListKey, string[]>,
    Record<PluginKey, PluginRequest[]> {
  /** The folder or file that was asked for. */
  source: string;
  /** That folder, or the file's. */
  folder: string;
  /** Where images go in the output. */
  mediaFolder: string;
  /** For a release, where its site is published. `baseUrl` is then its own folder there. */
  rootUrl?: string;
  /** The folder of the release before, where it stands in for `against`. */
  earlierRelease?: string;
  /** The release's own folder, if it was built before. */
  previousBuild?: string;
  /** The site's path on its host, where no `baseUrl` says it. */
  basePath?: string;
  /** Where the source states one, and so overrules its language. */
  textDirection?: string;
  /** `baseUrl` then only says that the site lies at the root, and leads nowhere. */
  isPreview?: boolean;
  /** If the source is an mdBook that has one. */
  bookToml?: BookToml;
  /** Where docbuild.json has the footer, unless a flag gives it. */
  footerPlace?: Place;
}

export const isWebUrl = (text: string): boolean => /^(https?:)?\/\//.test(text);

const isFlakeUrl = (text: string): boolean => /^[a-z][a-z+]+:/.test(text);

/** Returns undefined when docbuild.json has faults, which are then reported. */
export async function loadSettings(
  sourcePath: string,
  flags: Configuration,
  host: Host,
): Promise<Settings | undefined> {
  if (typeof sourcePath !== "string")
    throw new FatalError("no-source", "the source is not a string", undefined, "give the path of a folder or a file");
  const files = new Files(host, flags.confine ? new Confinement(resolve(flags.confine)) : undefined);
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
  const config = readConfigFile(join(folder, "docbuild.json"), flags, files, host.diagnostics);
  if (!config) return undefined;
  const beside = (name: string): string | undefined => {
    // A bare options file may lie beside any other manual's files.
    const applies = name === "manpage-urls.json" || source === folder || !namesOptions(source);
    return applies && files.isFile(join(folder, name)) ? join(folder, name) : undefined;
  };
  const own = merge(withAbsolutePaths(config.stored, folder), withAbsolutePaths(flags, process.cwd()));
  const mayBeMdbook = source === folder && (own.sourceKind ?? "mdbook") === "mdbook";
  const bookToml = mayBeMdbook ? await findBookToml(folder, own, files, host.diagnostics) : undefined;
  if (host.diagnostics.hasErrors) return undefined;
  // A link that the user gives to the same place replaces the book's.
  const links = Object.entries(bookToml?.configuration.link ?? {}).filter(
    ([, url]) => !Object.values(own.link ?? {}).includes(url),
  );
  const options = { ...bookToml?.configuration, ...own, link: { ...Object.fromEntries(links), ...own.link } };
  const redirects = options.redirects ? undefined : beside("redirects.json");
  const plugins = (key: PluginKey): PluginRequest[] =>
    flags[key] === undefined
      ? pluginRequests(config.stored[key], folder, (index) => config.locate([key, index]))
      : pluginRequests(flags[key], process.cwd());
  return {
    ...withDefaults(source, folder, options),
    bookToml,
    basePath: bookToml?.basePath,
    textDirection: bookToml?.textDirection,
    manpageUrls: options.manpageUrls ?? beside("manpage-urls.json"),
    redirects: options.redirects ?? (bookToml ? unlessForeign(redirects, bookToml, files) : redirects),
    nav: options.nav ?? beside("nav.json"),
    footerPlace: flags.footer === undefined && options.footer ? config.locate(["footer"]) : undefined,
    remarkPlugin: plugins("remarkPlugin"),
    rehypePlugin: plugins("rehypePlugin"),
  };
}

/** What a build may read. Without `--confine`, that is the repository, the Nix store and whatever a setting names. */
export function confinementOf(settings: Settings): Confinement | undefined {
  const { confine, earlierRelease, source, folder } = settings;
  // An earlier release is docbuild's own output, but a link in its place could lead anywhere.
  const own = earlierRelease === undefined || linkTargetOf(earlierRelease) ? [] : [earlierRelease];
  if (confine !== undefined) return new Confinement(confine, true, own);
  const repository = repositoryAround(folder);
  if (!repository) return undefined;
  const named = SETTINGS.flatMap(([key, { path }]): unknown => {
    const value = path && settings[key];
    return isRecord(value) ? (path === "key" ? Object.keys(value) : Object.values(value)) : (value ?? []);
  }).filter((path) => typeof path === "string");
  return new Confinement(repository, false, [NIX_STORE, source, folder, ...own, ...named]);
}

function pluginRequests(
  choices: Configuration[PluginKey],
  folder: string,
  placeOf?: (index: number) => Place,
): PluginRequest[] {
  return (typeof choices === "string" ? [choices] : (choices ?? [])).map((choice, index) => {
    const [name, ...options] = typeof choice === "string" ? [choice] : choice;
    return { name, options, folder, place: placeOf?.(index) };
  });
}

/** Settings from options alone, whose paths are absolute already. */
export function withDefaults(source: string, folder: string, options: Configuration): Settings {
  const list = (key: ListKey): string[] => [options[key] ?? []].flat();
  return {
    ...options,
    source,
    folder,
    index: options.index ?? "index.html",
    layout: options.layout ?? "split",
    revision: !options.revision || options.revision === "local" ? "master" : options.revision,
    search: options.search ?? true,
    language: options.language ?? "en",
    mediaFolder: "media",
    baseUrl: options.baseUrl?.replace(/\/?$/, "/"),
    sourceRoot: list("sourceRoot"),
    redirectExempt: list("redirectExempt"),
    alias: list("alias"),
    untested: list("untested"),
    exclude: list("exclude"),
    stylesheet: list("stylesheet"),
    script: list("script"),
    ignore: list("ignore"),
    remarkPlugin: pluginRequests(options.remarkPlugin, process.cwd()),
    rehypePlugin: pluginRequests(options.rehypePlugin, process.cwd()),
  };
}

/** For a folder that holds no manual, so that no file in it has a say. */
export const settingsFromFlags = (folder: string, flags: Configuration): Settings =>
  withDefaults(folder, folder, withAbsolutePaths(flags, process.cwd()));

interface ConfigFile {
  stored: Configuration;
  locate(keys: (string | number)[]): Place;
}

function readConfigFile(
  file: string,
  flags: Configuration,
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
  const complaints = complaintsAbout(value);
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
  // Nor which code Nix may read.
  if (flags.confine && !flags.nixpkgs && typeof value.nixpkgs === "string") {
    if (isFlakeUrl(value.nixpkgs) || isOutside(value.nixpkgs)) {
      const message = `"nixpkgs" leads outside ${displayPath(resolve(flags.confine))}`;
      complaints.push({ key: "nixpkgs", message, hint: "choose it with --nixpkgs" });
    }
  }
  const locate = jsonLocator(origin);
  for (const { key, message, hint } of complaints) diagnostics.report("invalid-config", message, locate([key]), hint);
  return complaints.length === 0 ? { stored: value, locate } : undefined;
}

function withAbsolutePaths(options: Configuration, base: string): Configuration {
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
  const given = SETTINGS.filter(([key]) => options[key] !== undefined);
  return Object.fromEntries(given.map(([key, setting]) => [key, convert(options[key], setting)]));
}

/** Flags win: a whole setting at a time, and pairs one name at a time. */
function merge(stored: Configuration, flags: Configuration): Configuration {
  const without = (pairs: Record<string, string> = {}, names: object = {}): Record<string, string> =>
    Object.fromEntries(Object.entries(pairs).filter(([name]) => !Object.hasOwn(names, name)));
  return {
    ...stored,
    ...flags,
    lenient: flags.lenient ?? (flags.strict ? false : stored.lenient),
    define: { ...without(stored.define, flags.defineFile), ...flags.define },
    defineFile: { ...without(stored.defineFile, flags.define), ...flags.defineFile },
    word: { ...stored.word, ...flags.word },
    link: { ...stored.link, ...flags.link },
    external: { ...stored.external, ...flags.external },
  };
}
