import { resolve } from "node:path";
import { type Command, Option } from "commander";
import { addSettings, examples, SOURCE_SETTINGS, settingsIn } from "../../cli/flags.js";
import { report } from "../../cli/terminal.js";
import { OPTIONS_EXCERPT } from "../../core/options/file.js";
import { type Publish, toFile } from "../../core/publish/destinations.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Feature } from "../../feature.js";
import { runPipeline, withProject } from "../../pipeline.js";
import { titledFrame } from "../../writers/man/options.js";
import { addMarkdownFlags, type MarkdownFlags, markdownFormat } from "../../writers/markdown-flags.js";
import { type ReferenceFormat, reference } from "../../writers/reference.js";

interface Flags extends Configuration, MarkdownFlags {
  format: ReferenceFormat["name"];
}

const toStandardOutput: Publish = async ([file], { diagnostics }) => {
  if (file && !diagnostics.hasErrors) process.stdout.write(await file.render());
};

export function addOptions(program: Command, features: readonly Feature[]): void {
  const command = program
    .command("options")
    .summary("write options as a man page, Markdown, AsciiDoc or JSON")
    .argument("<FILE>", "an options .json file, a module, a flake.nix, or a flake's output")
    .addOption(
      new Option("--format <FORMAT>", "What to write.")
        .choices(["man", "markdown", "asciidoc", "json"])
        .default("markdown"),
    )
    .option("-o, --output <FILE>", "Where to write it. Default: standard output.");
  addSettings(addMarkdownFlags(command), features, SOURCE_SETTINGS)
    .addHelpText(
      "after",
      examples(
        "docbuild options options.json --format man | man -l -",
        "docbuild options module.nix --format markdown -o OPTIONS.md",
        "docbuild options .#nixosModules.default --format json -o options.json",
      ),
    )
    .action(async (file: string, { output, ...flags }: Flags) => {
      const { diagnostics } = await withProject(features, file, settingsIn(command), (project) => {
        const frame = titledFrame(project.settings.title ?? "options");
        const format = flags.format === "markdown" ? markdownFormat(flags) : { name: flags.format, frame };
        const publish = output && output !== "-" ? toFile(resolve(output)) : toStandardOutput;
        const source = project.settings.flake ? undefined : OPTIONS_EXCERPT;
        return runPipeline(project, { source, output: reference(format), publish });
      });
      report(diagnostics);
    });
}
