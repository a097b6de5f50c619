import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const require = createRequire(import.meta.url);

/** The package finds itself by its name, whether this code runs as source, as the library or in the programs' bundle. */
const DIST = join(dirname(require.resolve("docbuild/package.json")), "dist");

/** A file that `npm run build` put in dist/. */
export const packageFile = (name: string): string => join(DIST, name);

/** Loads a bundled file from dist/ on demand, since many builds never need it. */
export const requirePackageFile = <Module>(name: string): Module => require(packageFile(name));
