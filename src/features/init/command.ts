import { basename, dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { addSettings, examples } from "../../cli/flags.js";
import { report, showProgress } from "../../cli/terminal.js";
import { shellWord } from "../../core/common/strings.js";
import { attempt, FatalError } from "../../core/diagnostics/collector.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import { type Host, newHost } from "../../core/host/files.js";
import { flakeAround, hasEntry, realPath, wayTo } from "../../core/host/paths.js";
import { addLinesTo, createFiles } from "../../core/publish/single-file.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Feature } from "../../feature.js";
import { withProject } from "../../pipeline.js";
import { sampleIn, starterOf } from "./from-flake.js";

export function addInit(program: Command, features: readonly Feature[]): void {
  addSettings(program.command("init"), features, { keys: ["nixpkgs", "inputs", "within", "args", "exclude"] })
    .summary("start a new manual")
    .description(
      'In a repository with a flake, writes down the manual that "docbuild flake.nix" builds, so that you can change it. ' +
        "Elsewhere, writes a small one that shows the dialect. It overwrites nothing.",
    )
    .argument("[DIR]", "the folder for it", ".")
    .addHelpText("after", examples("docbuild init manual/"))
    .action(async (folder: string, flags: Configuration) => {
      const host: Host = { ...newHost(), onProgress: showProgress };
      const summary = await attempt(host.diagnostics, () => writeManual(resolve(folder), flags, features, host));
      report(host.diagnostics);
      if (summary) process.stdout.write(`${summary.join("\n")}\n\nNext:\n${nextSteps(folder, flags)}`);
    });
}

const OPTIONS_BLOCK = "```{=include=} options\nsource: PATH/TO/module.nix\n```";

/** The flake to document. One in the folder of the guides only builds those, so the project's comes first. */
function flakeFor(folder: string): string | undefined {
  const isForGuides = /^(docs?|manual)$/.test(basename(folder)) && !hasEntry(folder, ".git");
  return (isForGuides && flakeAround(dirname(folder))) || flakeAround(folder);
}

/** Writes the new manual, and returns the lines to print. Undefined if nothing was written. */
async function writeManual(
  folder: string,
  flags: Configuration,
  features: readonly Feature[],
  host: Host,
): Promise<string[] | undefined> {
  const real = realPath(folder);
  const flake = flakeFor(real);
  const starter = flake
    ? (await withProject(features, join(flake, "flake.nix"), flags, (context) => starterOf(real, context), host)).value
    : sampleIn(real);
  if (!starter || host.diagnostics.hasErrors) return undefined;
  const { files, outline, summary } = starter;
  const book = features
    .flatMap(({ sources = [] }) => sources)
    .find(({ configFiles = [] }) => configFiles.some((name) => hasEntry(real, name)));
  if (book && !outline) {
    const message = `nothing was written, since ${displayPath(real)} is ${book.description}, which docbuild builds as it is`;
    throw new FatalError("file-exists", message, undefined, `for options, add this to a chapter:\n${OPTIONS_BLOCK}`);
  }
  createFiles(files);
  const written = `Wrote ${[...files.keys()].map((file) => wayTo(real, file)).join(", ")}.`;
  if (!outline?.ending) return [...summary, written];
  addLinesTo(outline.file, outline.ending, outline.line);
  return [...summary, written, `Added to ${displayPath(outline.file)}:`, outline.ending.trimEnd()];
}

function nextSteps(folder: string, { nixpkgs, within = [] }: Configuration): string {
  // Repeat these flags in each command, since a path of this machine is not saved in docbuild.json.
  const flags = [...(nixpkgs ? ["--nixpkgs", nixpkgs] : []), ...[within].flat().flatMap((host) => ["--within", host])];
  const word = [folder, ...flags].map(shellWord).join(" ");
  const steps: [command: string, purpose: string][] = [
    [`serve ${word} --open`, "preview it as you write"],
    [`redirects sync ${word}`, "record new ids, so that no link dies"],
    [`${word} -o ${folder === "site" ? "public" : "site"}`, "build the site"],
  ];
  const width = Math.max(...steps.map(([command]) => command.length));
  return steps.map(([command, purpose]) => `  docbuild ${command.padEnd(width)}  # ${purpose}\n`).join("");
}
