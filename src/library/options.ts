import type { Configuration } from "../core/settings/catalogue.js";

/** In the package this type is written out, so that a user's compiler needs none of docbuild's inner types. */
export type Options = Configuration;
