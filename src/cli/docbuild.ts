import { Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { addBuild } from "./commands/build.js";
import { addCheck } from "./commands/check.js";
import { addImport } from "./commands/import.js";
import { addInit } from "./commands/init.js";
import { addOptions } from "./commands/options.js";
import { addRedirects } from "./commands/redirects.js";
import { addSearch } from "./commands/search.js";
import { addServe } from "./commands/serve.js";
import { examples, runProgram } from "./flags.js";

const program = new Command("docbuild")
  .description("Turns Nixpkgs-flavoured Markdown and option JSON into a static manual whose links never die.")
  .usage("[build] SOURCE -o DIR\n       docbuild COMMAND ...")
  .version(manifest.version)
  .helpCommand(true)
  .exitOverride()
  .addHelpText(
    "after",
    `${examples("docbuild manual/ -o site/", "docbuild serve manual/", "docbuild redirects check manual/", "docbuild build --help")}

Exit status: 0 for success, 1 for faults in the input or the environment, 2 for a wrong call.`,
  );

for (const add of [addBuild, addCheck, addServe, addRedirects, addOptions, addSearch, addInit, addImport]) add(program);

void runProgram(program, () => (process.argv.length > 2 ? process.argv.slice(2) : program.help({ error: true })));
