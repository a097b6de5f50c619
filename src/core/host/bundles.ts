import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import { importUrl } from "./import-url.js";
import { packageFile } from "./package-files.js";

/** The code in a bundle is ASCII. It has no `import()` of its own, which V8 cannot run from cached code. */
export function scriptOfBundle(file: string, cachedData?: Buffer): Script {
  const code = `(function (module, exports, require, moduleUrl, importUrl) {"use strict";${readFileSync(file, "latin1")}\n})`;
  return new Script(code, { filename: file, cachedData });
}

export const codeCacheOf = (file: string): string => file.replace(/\.cjs$/, ".bin");

const bundles = new Map<string, unknown>();

/**
 * Runs the program, or a library that many builds never need, with the bytecode that `npm run build` compiled. That spares a
 * small build about a sixth of its time. V8 ignores the bytecode of another version of Node.
 */
export function loadBundle<Module>(name: string): Module {
  if (!bundles.has(name)) {
    const file = packageFile(`${name}.cjs`);
    const module = { exports: {} };
    const run = scriptOfBundle(file, readFileSync(codeCacheOf(file))).runInThisContext();
    run(module, module.exports, createRequire(file), import.meta.url, importUrl);
    bundles.set(name, module.exports);
  }
  return bundles.get(name) as Module;
}
