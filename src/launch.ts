import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import type { ENTRY_POINTS } from "./entry-points.js";
import { packageFile } from "./package-files.js";

export const BUNDLE = "bundle.js";
export const CODE_CACHE = "bundle.cache";

/**
 * Loads the bundle, with the bytecode that V8 made of it when the package was built. That saves a fifth of a small
 * build. Another version of Node refuses the bytecode, and compiles the source as usual.
 */
export function launch(): { script: Script; entryPoints: typeof ENTRY_POINTS } {
  const [filename, cache] = [packageFile(BUNDLE), packageFile(CODE_CACHE)];
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  return { script, entryPoints: script.runInThisContext()(createRequire(filename), pathToFileURL(filename).href) };
}
