// npm run bench -- CORPUS… [--runs N] [--only PART,…]
// Measures docbuild on real manuals, and beside it nixos-render-docs when $NRD names its program.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import {
  measureBuild,
  measureDiff,
  measureExport,
  measureFormats,
  measureRedirects,
  measureScale,
} from "./commands.js";
import { type Bench, readCorpus } from "./corpus.js";
import { measureExamples } from "./examples.js";
import { measureAttachments, measureGrowth, measureRegions } from "./growth.js";
import { measureModules } from "./modules.js";
import { measurePreview } from "./preview.js";
import { measureOpening, measureScopes, measureSearch } from "./reader.js";
import { measureReleases } from "./releases.js";
import { measureRunaway } from "./runaway.js";
import { measureStart } from "./start.js";
import { measureSync } from "./sync.js";

const PARTS: Record<string, (bench: Bench) => Promise<void> | void> = {
  build: measureBuild,
  start: measureStart,
  redirects: measureRedirects,
  diff: measureDiff,
  releases: measureReleases,
  formats: measureFormats,
  export: measureExport,
  opening: measureOpening,
  search: measureSearch,
  scopes: measureScopes,
  preview: measurePreview,
  scale: measureScale,
  growth: measureGrowth,
  regions: measureRegions,
  attachments: measureAttachments,
  runaway: measureRunaway,
  sync: measureSync,
  modules: measureModules,
  examples: measureExamples,
};

const { values, positionals } = parseArgs({
  options: { runs: { type: "string", default: "5" }, only: { type: "string" } },
  allowPositionals: true,
});
const chosen = values.only?.split(",");
if (positionals.length === 0 || chosen?.some((part) => !(part in PARTS))) {
  console.error(`usage: npm run bench -- CORPUS... [--runs N] [--only ${Object.keys(PARTS).join(",")}]`);
  console.error("A corpus is the folder of a manual. Set NRD to compare with nixos-render-docs.");
  console.error("The part modules needs <nixpkgs>, and reads the list of modules in the file that MODULES names.");
  console.error("The part diff compares the corpus's options with the file that OLD_OPTIONS names.");
  console.error("The part scopes searches the corpus together with the one that OTHER names.");
  process.exit(2);
}

/** All parts but the build are about size, and say little on a smaller manual. */
const LARGE = 20_000;

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}; medians of ${values.runs} runs that take turns`,
);
for (const corpus of positionals.map(readCorpus)) {
  console.log(`\n${corpus.name}`);
  const scratch = mkdtempSync(join(tmpdir(), "docbuild-bench-"));
  try {
    const bench: Bench = { corpus, scratch, runs: Number(values.runs), nrd: process.env.NRD };
    for (const part of chosen ?? (corpus.optionNames.length > LARGE ? Object.keys(PARTS) : ["build"]))
      await PARTS[part]?.(bench);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
