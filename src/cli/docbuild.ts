import { Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { statOf } from "../host/paths.js";
import { formatOf } from "../outputs/export/formats.js";
import { addBuild } from "./commands/build.js";
import { addCheck } from "./commands/check.js";
import { addDiff } from "./commands/diff.js";
import { addExport } from "./commands/export.js";
import { addImport } from "./commands/import.js";
import { addInit } from "./commands/init.js";
import { addOptions } from "./commands/options.js";
import { addRedirects } from "./commands/redirects.js";
import { addReleases } from "./commands/releases.js";
import { addSearch } from "./commands/search.js";
import { addServe } from "./commands/serve.js";
import { addTest } from "./commands/test.js";
import { addSettings, allSettingsBut, examples, runProgram } from "./flags.js";

const program = new Command("docbuild")
  .description("Turns Nix modules and Markdown into a static manual whose links never die.")
  .usage("[build] SOURCE -o DIR\n       docbuild COMMAND ...")
  .version(manifest.version)
  .commandsGroup("Help:")
  .helpCommand(true)
  .exitOverride()
  .addHelpText(
    "after",
    `${examples("docbuild manual/ -o site/", "docbuild serve manual/", "docbuild redirects check manual/", "docbuild build --help")}

Exit status: 0 for success, 1 for faults in the input or the environment, 2 for a wrong call.`,
  );

const COMMANDS = {
  "Write and preview:": [addInit, addServe, addBuild],
  "Check:": [addCheck, addTest, addRedirects],
  "Release:": [addDiff, addReleases],
  "Convert and query:": [addExport, addOptions, addImport, addSearch],
};

for (const [heading, adders] of Object.entries(COMMANDS)) for (const add of adders) add(program.commandsGroup(heading));

/** Commands that came after the first release, in which a folder could have their names. */
const LATER_COMMANDS = ["test", "diff", "releases", "export"];

/** `docbuild test -o site` still builds the folder `test`, but `docbuild export -o book.epub` is an export. */
function argumentsOf(args: string[]): string[] {
  const [first = "", ...rest] = args;
  if (!LATER_COMMANDS.includes(first) || !statOf(first)) return args;
  const flags = addSettings(new Command(), allSettingsBut())
    .option("--watch")
    .exitOverride()
    .configureOutput({ writeErr() {} });
  try {
    const { operands, unknown } = flags.parseOptions(rest);
    const { output } = flags.opts();
    if (first === "export" && output && formatOf(output)) return args;
    return output && operands.length + unknown.length === 0 ? ["build", ...args] : args;
  } catch {
    return args;
  }
}

void runProgram(program, () =>
  process.argv.length > 2 ? argumentsOf(process.argv.slice(2)) : program.help({ error: true }),
);
