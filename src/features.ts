// The one list of features. They run in this order, so a source's own settings are read before a release builds on them.

import { SEVERITIES } from "./core/diagnostics/codes.js";
import type { Feature } from "./feature.js";
import { docbook } from "./features/docbook/index.js";
import { examples } from "./features/examples/index.js";
import { exporting } from "./features/export/index.js";
import { flake } from "./features/flake/index.js";
import { functions } from "./features/functions/index.js";
import { init } from "./features/init/index.js";
import { mdbook } from "./features/mdbook/index.js";
import { mkdocs } from "./features/mkdocs/index.js";
import { modules } from "./features/modules/index.js";
import { ndg } from "./features/ndg/index.js";
import { plugins } from "./features/plugins/index.js";
import { preview } from "./features/preview/index.js";
import { redirectEdits } from "./features/redirect-edits/index.js";
import { releases } from "./features/releases/index.js";
import { search } from "./features/search/index.js";

export const FEATURES: readonly Feature[] = [
  flake,
  mdbook,
  mkdocs,
  ndg,
  modules,
  functions,
  plugins,
  init,
  preview,
  examples,
  redirectEdits,
  releases,
  exporting,
  docbook,
  search,
];

for (const { codes = {} } of FEATURES)
  for (const [code, severity] of Object.entries(codes)) SEVERITIES.set(code, severity);
