import { join, resolve } from "node:path";
import type { Command } from "commander";
import { addSettings, examples } from "../../cli/flags.js";
import { report, showProgress } from "../../cli/terminal.js";
import { shellWord } from "../../core/common/strings.js";
import { attempt, FatalError } from "../../core/diagnostics/collector.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import { type Host, newHost } from "../../core/host/files.js";
import { namesIn, realPath, statOf } from "../../core/host/paths.js";
import { createFiles } from "../../core/publish/single-file.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import { settingsFromFlags } from "../../core/settings/settings.js";
import type { Feature } from "../../feature.js";
import { catalogueOf } from "../../feature.js";
import { withSettings } from "../../pipeline.js";
import { type StarterManual, startFromFlake } from "./from-flake.js";
import { flakeAround } from "./repository.js";
import { SAMPLE } from "./sample.js";

export function addInit(program: Command, features: readonly Feature[]): void {
  addSettings(program.command("init"), features, { keys: ["nixpkgs"] })
    .summary("start a new manual")
    .description(
      "In a repository with a flake, writes a manual of its modules and its README. " +
        "Elsewhere, writes a small one that shows the dialect. It overwrites nothing.",
    )
    .argument("[DIR]", "the folder for it", ".")
    .addHelpText("after", examples("docbuild init manual/"))
    .action(async (folder: string, flags: Pick<Configuration, "nixpkgs">) => {
      const host: Host = { ...newHost(), onProgress: showProgress };
      const summary = await attempt(host.diagnostics, () => writeManual(resolve(folder), flags, features, host));
      report(host.diagnostics);
      if (summary) process.stdout.write(`${summary.join("\n")}\n\nNext:\n${nextSteps(folder, flags.nixpkgs)}`);
    });
}

const OPTIONS_BLOCK = "```{=include=} options\nsource: PATH/TO/module.nix\n```";

const isMdbook = (folder: string): boolean => statOf(join(folder, "book.toml")) !== undefined;

/** Writes the new manual, and returns the lines to print. Undefined if nothing was written. */
async function writeManual(
  folder: string,
  flags: Configuration,
  features: readonly Feature[],
  host: Host,
): Promise<string[] | undefined> {
  const real = realPath(folder);
  if (isMdbook(real)) {
    const message = `nothing was written, since ${displayPath(real)} is an mdBook, which docbuild builds as it is`;
    throw new FatalError("file-exists", message, undefined, `for options, add this to a chapter:\n${OPTIONS_BLOCK}`);
  }
  const flake = flakeAround(real);
  const start: StarterManual | undefined = flake
    ? (
        await withSettings(
          features,
          settingsFromFlags(flake, flags, catalogueOf(features)),
          (project) => startFromFlake(flake, real, project),
          host,
        )
      ).value
    : { summary: [] };
  if (!start || host.diagnostics.hasErrors) return undefined;
  const files = start.files ?? SAMPLE;
  createFiles(new Map(Object.entries(files).map(([name, content]) => [join(folder, name), content])));
  const written = `Wrote ${flake && !start.files ? "a sample instead: " : ""}${Object.keys(files).join(", ")}.`;
  const books = (flake ? [flake, ...namesIn(flake).map((name) => join(flake, name))] : [])
    .filter(isMdbook)
    .map(
      (book) => `There is also an mdBook, which "docbuild ${shellWord(displayPath(book))} -o site" builds as it is.`,
    );
  return flake ? [...start.summary, ...books, "", written] : [written];
}

function nextSteps(folder: string, nixpkgs: string | undefined): string {
  // Repeat --nixpkgs in each command, since a path of this machine is not saved in docbuild.json.
  const word = shellWord(folder) + (nixpkgs ? ` --nixpkgs ${shellWord(nixpkgs)}` : "");
  const steps: [command: string, purpose: string][] = [
    [`serve ${word} --open`, "preview it as you write"],
    [`redirects sync ${word}`, "record new ids, so that no link dies"],
    [`${word} -o ${folder === "site" ? "public" : "site"}`, "build the site"],
  ];
  const width = Math.max(...steps.map(([command]) => command.length));
  return steps.map(([command, purpose]) => `  docbuild ${command.padEnd(width)}  # ${purpose}\n`).join("");
}
