import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

/** A file that `npm run build` put in dist/. This module lies one folder deep, both as source and when bundled. */
export const packageFile = (name: string): string => fileURLToPath(new URL(`../dist/${name}`, import.meta.url));

/** Libraries that many builds never need. Each is a bundle of its own, since loading one takes a noticeable time. */
export const ON_DEMAND = { refractor: "refractor/core", yaml: "yaml" } as const;

interface OnDemand {
  refractor: typeof import("refractor/core");
  yaml: typeof import("yaml");
}

export const loadOnDemand = <Name extends keyof OnDemand>(name: Name): OnDemand[Name] =>
  createRequire(import.meta.url)(packageFile(`${name}.cjs`));
