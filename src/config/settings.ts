import { availableParallelism } from "node:os";
import { dirname, join, resolve } from "node:path";
import { FatalError } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import type { Inputs } from "../read/inputs.js";
import { isRecord, jsonLocator, parseJson } from "../read/json.js";
import { isInside, realPath, statOf } from "../read/paths.js";
import { SETTINGS, type Setting } from "./catalogue.js";
import type { Options } from "./options.js";
import { complaintsAbout } from "./schema.js";

type ListKey = "sourceRoot" | "redirectExempt" | "stylesheet" | "script" | "ignore";
type DefaultedKey = "index" | "layout" | "revision" | "search" | "language" | "jobs";

/** Flags, docbuild.json and conventions, merged. All paths are absolute. */
export interface Settings
  extends Omit<Options, ListKey | DefaultedKey>,
    Required<Pick<Options, DefaultedKey>>,
    Record<ListKey, string[]> {
  /** The folder or file that was asked for. */
  source: string;
  /** That folder, or the file's. */
  folder: string;
}

const MOST_THREADS_BY_DEFAULT = 4;

export const isWebUrl = (text: string): boolean => /^(https?:)?\/\//.test(text);

/** Returns undefined when docbuild.json has faults, which are then reported. */
export function loadSettings(sourcePath: string, flags: Options, inputs: Inputs): Settings | undefined {
  const source = resolve(sourcePath);
  const stats = statOf(source);
  if (!stats) {
    inputs.dependOn(source);
    const hint = "name a folder, a root .md file or an options .json file";
    throw new FatalError("no-source", `there is no file or folder ${sourcePath}`, undefined, hint);
  }
  const folder = stats.isDirectory() ? source : dirname(source);
  const stored = readConfigFile(join(folder, "docbuild.json"), flags, inputs);
  if (!stored) return undefined;
  const beside = (name: string): string | undefined => {
    // A bare options file may lie beside any other manual's files.
    const applies = name === "manpage-urls.json" || stats.isDirectory() || !source.endsWith(".json");
    return applies && inputs.isFile(join(folder, name)) ? join(folder, name) : undefined;
  };
  const options = merge(withAbsolutePaths(stored, folder), withAbsolutePaths(flags, process.cwd()));
  return {
    ...withDefaults(source, folder, options),
    manpageUrls: options.manpageUrls ?? beside("manpage-urls.json"),
    redirects: options.redirects ?? beside("redirects.json"),
    nav: options.nav ?? beside("nav.json"),
  };
}

/** Settings from options alone, whose paths are absolute already. */
export function withDefaults(source: string, folder: string, options: Options): Settings {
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
    jobs: options.jobs || Math.min(availableParallelism(), MOST_THREADS_BY_DEFAULT),
    baseUrl: options.baseUrl?.replace(/\/?$/, "/"),
    sourceRoot: list("sourceRoot"),
    redirectExempt: list("redirectExempt"),
    stylesheet: list("stylesheet"),
    script: list("script"),
    ignore: list("ignore"),
  };
}

function readConfigFile(file: string, flags: Options, inputs: Inputs): Options | undefined {
  if (!inputs.isFile(file)) return {};
  const { diagnostics } = inputs;
  const origin = inputs.text(file);
  const value = origin && parseJson(origin, diagnostics);
  if (!origin || !isRecord(value)) {
    const hint = 'write an object, such as { "title": "My manual" }';
    if (!diagnostics.hasErrors) diagnostics.report("invalid-config", "this file holds no settings", { file }, hint);
    return undefined;
  }
  const complaints = complaintsAbout(value);
  const { output } = value;
  // Under --confine the file may be a stranger's, who must not choose where we write.
  if (flags.confine && !flags.output && typeof output === "string") {
    if (!isInside(realPath(resolve(flags.confine)), realPath(resolve(dirname(file), output)))) {
      const message = `"output" leads outside ${displayPath(resolve(flags.confine))}`;
      complaints.push({ key: "output", message, hint: "choose the folder with -o" });
    }
  }
  const locate = jsonLocator(origin);
  for (const { key, message, hint } of complaints) diagnostics.report("invalid-config", message, locate([key]), hint);
  return complaints.length === 0 ? value : undefined;
}

function withAbsolutePaths(options: Options, base: string): Options {
  const convert = (value: unknown, { path }: Setting): unknown => {
    const absolute = (text: string): string =>
      path === "value unless URL" && isWebUrl(text) ? text : resolve(base, text.replaceAll("\\", "/"));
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
function merge(stored: Options, flags: Options): Options {
  const without = (pairs: Record<string, string> = {}, names: object = {}): Record<string, string> =>
    Object.fromEntries(Object.entries(pairs).filter(([name]) => !Object.hasOwn(names, name)));
  return {
    ...stored,
    ...flags,
    lenient: flags.lenient ?? (flags.strict ? false : stored.lenient),
    define: { ...without(stored.define, flags.defineFile), ...flags.define },
    defineFile: { ...without(stored.defineFile, flags.define), ...flags.defineFile },
    external: { ...stored.external, ...flags.external },
  };
}
