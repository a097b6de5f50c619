import { join, resolve } from "node:path";
import type { Command } from "commander";
import { attempt } from "../../diagnostics/collector.js";
import { type Host, newHost } from "../../host/files.js";
import { realPath } from "../../host/paths.js";
import { createFiles } from "../../publish/single-file.js";
import { shellWord } from "../../resolve/redirects/commands.js";
import { examples } from "../flags.js";
import { startFromFlake } from "../init/from-flake.js";
import { flakeAround } from "../init/repository.js";
import { SAMPLE } from "../init/sample.js";
import { report } from "../terminal.js";

export function addInit(program: Command): void {
  program
    .command("init")
    .summary("start a new manual")
    .description(
      "In a repository with a flake, writes a manual of its modules and its README. " +
        "Elsewhere, writes a small one that shows the dialect. It overwrites nothing.",
    )
    .argument("[DIR]", "the folder for it", ".")
    .addHelpText("after", examples("docbuild init manual/"))
    .action(async (folder: string) => {
      const host = newHost();
      const account = await attempt(host.diagnostics, () => writeManual(resolve(folder), host));
      report(host.diagnostics);
      if (account) process.stdout.write(`${account.join("\n")}\n\nNext:\n${nextSteps(folder)}`);
    });
}

/** Returns what there is to tell, unless nothing was written. */
async function writeManual(folder: string, host: Host): Promise<string[] | undefined> {
  const flake = flakeAround(realPath(folder));
  const start = flake ? await startFromFlake(flake, realPath(folder), host) : { account: [] };
  if (!start || host.diagnostics.hasErrors) return undefined;
  const files = start.files ?? SAMPLE;
  createFiles(new Map(Object.entries(files).map(([name, content]) => [join(folder, name), content])));
  const written = `Wrote ${flake && !start.files ? "a sample instead: " : ""}${Object.keys(files).join(", ")}.`;
  return flake ? [...start.account, "", written] : [written];
}

function nextSteps(folder: string): string {
  const word = shellWord(folder);
  const steps: [command: string, purpose: string][] = [
    [`serve ${word} --open`, "preview it as you write"],
    [`redirects sync ${word}`, "record new ids, so that no link dies"],
    [`${word} -o ${folder === "site" ? "public" : "site"}`, "build the site"],
  ];
  const width = Math.max(...steps.map(([command]) => command.length));
  return steps.map(([command, purpose]) => `  docbuild ${command.padEnd(width)}  # ${purpose}\n`).join("");
}
