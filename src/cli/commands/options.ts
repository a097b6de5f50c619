import { resolve } from "node:path";
import { type Command, Option } from "commander";
import type { Configuration } from "../../config/configuration.js";
import type { ReferenceFormat } from "../../outputs/reference.js";
import { runPipeline, withProject } from "../../pipeline.js";
import { type Publish, toFile } from "../../publish/index.js";
import { titledFrame } from "../../render/man/options.js";
import { OPTIONS_EXCERPT } from "../../sources/options/file.js";
import { addSettings, examples, POLICY_KEYS, settingsIn } from "../flags.js";
import { addMarkdownFlags, type MarkdownFlags, markdownFormat } from "../markdown-flags.js";
import { report } from "../terminal.js";

interface Flags extends Configuration, MarkdownFlags {
  format: ReferenceFormat["name"];
}

const toStandardOutput: Publish = async ([file], { diagnostics }) => {
  if (file && !diagnostics.hasErrors) process.stdout.write(await file.render());
};

export function addOptions(program: Command): void {
  const command = program
    .command("options")
    .summary("write options as a man page, Markdown, AsciiDoc or JSON")
    .argument("<FILE>", "an options .json file, a module, or a flake's output")
    .addOption(
      new Option("--format <FORMAT>", "What to write.")
        .choices(["man", "markdown", "asciidoc", "json"])
        .default("markdown"),
    )
    .option("-o, --output <FILE>", "Where to write it. Default: standard output.")
    .option("--title <TEXT>", "The name of the man page. Default: options.");
  addSettings(addMarkdownFlags(command), [
    "revision",
    "sourceUrl",
    "sourceRoot",
    "nixpkgs",
    "manpageUrls",
    "remarkPlugin",
    ...POLICY_KEYS,
    "confine",
  ])
    .addHelpText(
      "after",
      examples(
        "docbuild options options.json --format man | man -l -",
        "docbuild options module.nix --format markdown -o OPTIONS.md",
        "docbuild options .#nixosModules.default --format json -o options.json",
      ),
    )
    .action(async (file: string, { output, ...flags }: Flags) => {
      const { reference } = await import("../../outputs/reference.js");
      const { diagnostics } = await withProject(file, settingsIn(flags), (project) => {
        const frame = titledFrame(project.settings.title ?? "options");
        const format = flags.format === "markdown" ? markdownFormat(flags) : { name: flags.format, frame };
        const publish = output && output !== "-" ? toFile(resolve(output)) : toStandardOutput;
        return runPipeline(project, { source: OPTIONS_EXCERPT, outputs: [reference(format)], publish });
      });
      report(diagnostics);
    });
}
