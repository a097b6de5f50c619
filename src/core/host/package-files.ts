import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const require = createRequire(import.meta.url);

/** The programs lie in dist/. The source and the library find it by the package's name, which is slower. */
const DIST = import.meta.url.endsWith(".cjs")
  ? dirname(fileURLToPath(import.meta.url))
  : join(dirname(require.resolve("docbuild/package.json")), "dist");

/** A file that `npm run build` put in dist/. */
export const packageFile = (name: string): string => join(DIST, name);

/** Loads a bundled file from dist/ on demand, since many builds never need it. */
export const requirePackageFile = <Module>(name: string): Module => require(packageFile(name));
