// Compiles every function of the given bundles, and stores the bytecode beside each.

import { writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { setEngineFlags } from "../src/cli/engine.js";
import { codeCacheOf, scriptOfBundle } from "../src/core/host/bundles.js";

setEngineFlags();
for (const file of process.argv.slice(2)) {
  setFlagsFromString("--no-lazy");
  const script = scriptOfBundle(file);
  setFlagsFromString("--lazy");
  writeFileSync(codeCacheOf(file), script.createCachedData());
}
