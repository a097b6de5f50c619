import { readFileSync } from "node:fs";
import { createRequire, register } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { resolve as resolvePackage } from "import-meta-resolve";
import type { Pluggable } from "unified";
import { shortHash } from "../../core/common/names.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import type { Host } from "../../core/host/files.js";
import { importUrl } from "../../core/host/import-url.js";
import { packageFile } from "../../core/host/package-files.js";
import { realPath, statOf } from "../../core/host/paths.js";
import { SimilarPaths } from "../../core/host/similar-paths.js";
import { failingAs, pluginFailure, unlessStalled } from "./failures.js";
import type { PluginRequest } from "./request.js";

/** A plugin's module, found but not yet run. */
export interface PluginModule {
  request: PluginRequest;
  file: string;
  /** The texts of a local plugin's file and of its relative imports, by path. Empty for a package. */
  sources: Map<string, string>;
}

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'](\.\.?\/[^"']+)["']/g;

export function findModule(request: PluginRequest, { journal }: Host): PluginModule {
  const { name, folder, place } = request;
  const path = resolve(folder, name.replaceAll("\\", "/"));
  const isPath = /^\.\.?[/\\]/.test(name) || isAbsolute(name);
  journal?.noteFile(path);
  const file = (isPath ? undefined : packageNamed(name, folder)) ?? (statOf(path)?.isFile() ? path : undefined);
  if (!file) {
    // Watch where the package would be installed, so that the preview then retries.
    for (let above = folder; dirname(above) !== above; above = dirname(above))
      journal?.noteFile(join(above, "node_modules", name, "package.json"));
    const isFile = isPath || /\.[cm]?[jt]s$/.test(name);
    const hint = isFile
      ? new SimilarPaths().hintFor(path, { base: place ? undefined : "the working directory" })
      : `install it with: npm install --save-dev ${name}`;
    throw new FatalError("plugin-failed", `there is no plugin ${name}`, place, hint);
  }
  const sources = new Map<string, string>();
  const add = (source: string): void => {
    journal?.noteFile(source);
    if (sources.has(source) || !statOf(source)?.isFile()) return;
    const code = failingAs(request, "cannot be read", () => readFileSync(source, "utf8"));
    sources.set(source, code);
    for (const [, imported = ""] of code.matchAll(RELATIVE_IMPORT))
      for (const ending of ["", ".js"]) add(resolve(dirname(source), imported + ending));
  };
  if (file === path) add(file);
  return { request, file, sources };
}

/** Resolves a package from the folder, then the working directory, then docbuild's own folder for global installs. */
function packageNamed(name: string, folder: string): string | undefined {
  for (const base of [folder, process.cwd(), packageFile("")]) {
    try {
      return fileURLToPath(resolvePackage(name, pathToFileURL(join(base, "x")).href));
    } catch {
      // The package is not found from this folder, so try the next.
    }
  }
  return undefined;
}

/**
 * The hash of each plugin's sources at its first import. Node caches modules for good, so a changed plugin needs a new
 * URL.
 */
const firstVersions = new Map<string, string>();
let hasHook = false;

/** A resolve hook that passes a module's `?docbuild=` version on to its relative imports, so that they reload too. */
const VERSION_HOOK = `export async function resolve(name, context, next) {
  const found = await next(name, context);
  const version = /[?]docbuild=\\w+$/.exec(context.parentURL ?? "");
  return version && name.startsWith(".") ? { ...found, url: found.url + version[0] } : found;
}`;

function urlOf({ file, sources }: PluginModule): string {
  const version = shortHash(JSON.stringify([...sources]));
  const url = pathToFileURL(file).href;
  if (!firstVersions.has(file)) firstVersions.set(file, version);
  if (firstVersions.get(file) === version) return url;
  if (!hasHook) register(`data:text/javascript,${encodeURIComponent(VERSION_HOOK)}`);
  hasHook = true;
  for (const source of sources.keys()) delete createRequire(file).cache[realPath(source)];
  return `${url}?docbuild=${version}`;
}

export async function importModule(module: PluginModule): Promise<Exclude<Pluggable, unknown[]>> {
  const { name, place } = module.request;
  const exported = await unlessStalled(importUrl(urlOf(module))).catch((error) => {
    throw pluginFailure(module.request, "cannot be loaded", error);
  });
  // CommonJS that was compiled from an ES module has its default one level down.
  const plugin = exported.default?.default ?? exported.default;
  if (typeof plugin === "function" || Array.isArray(plugin?.plugins)) return plugin;
  const hint = "a plugin's module has: export default (options) => (tree, file) => { … }";
  throw new FatalError("plugin-failed", `${name} is no plugin: its default export is not a function`, place, hint);
}
