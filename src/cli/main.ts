import { Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { statOf } from "../core/host/paths.js";
import type { CommandEntry } from "../feature.js";
import { COMMAND_GROUPS } from "../feature.js";
import { FEATURES } from "../features.js";
import { examples, runProgram } from "./flags.js";

const COMMANDS: Record<string, CommandEntry> = Object.assign(
  {
    build: { group: "Write and preview", load: async () => (await import("./build.js")).addBuild },
    check: { group: "Check", load: async () => (await import("./check.js")).addCheck },
  },
  ...FEATURES.map(({ commands }) => commands),
);

/** Only the help, and a call that may be a typo, need every command. */
function commandsFor([first = "help"]: string[]): CommandEntry[] {
  if (first === "--version" || first === "-V") return [];
  const name = Object.hasOwn(COMMANDS, first) ? first : first !== "help" && statOf(first) && "build";
  const all = Object.values(COMMANDS).sort((a, b) => COMMAND_GROUPS.indexOf(a.group) - COMMAND_GROUPS.indexOf(b.group));
  return name ? [COMMANDS[name] as CommandEntry] : all;
}

/** Runs `docbuild` with these arguments. */
export function main(args: string[]): Promise<void> {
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
  return runProgram(program, async () => {
    for (const { group, load } of commandsFor(args)) (await load())(program.commandsGroup(`${group}:`), FEATURES);
    return args.length > 0 ? args : program.help({ error: true });
  });
}
