import { resolve } from "node:path";
import { type Command, Option } from "commander";
import type { Options } from "../../config/options.js";
import { replaceFile } from "../../publish/single-file.js";
import type { ReferenceFormat } from "../../reference.js";
import { withManual } from "../../session.js";
import { titledFrame } from "../../write/man/options.js";
import { addSettings, examples, POLICY_KEYS, settingsIn } from "../flags.js";
import { addMarkdownFlags, type MarkdownFlags, markdownFormat } from "../markdown-flags.js";
import { report } from "../terminal.js";

interface Flags extends Options, MarkdownFlags {
  format: ReferenceFormat["name"];
}

export function addOptions(program: Command): void {
  const command = program
    .command("options")
    .summary("write options as a man page, Markdown or AsciiDoc")
    .argument("<FILE>", "an options .json file")
    .addOption(
      new Option("--format <FORMAT>", "What to write.").choices(["man", "markdown", "asciidoc"]).default("markdown"),
    )
    .option("-o, --output <FILE>", "Where to write it. Default: standard output.")
    .option("--title <TEXT>", "The name of the man page. Default: options.");
  addSettings(addMarkdownFlags(command), [
    "revision",
    "sourceUrl",
    "sourceRoot",
    "manpageUrls",
    ...POLICY_KEYS,
    "confine",
  ])
    .addHelpText(
      "after",
      examples(
        "docbuild options options.json --format man | man -l -",
        "docbuild options options.json --format markdown -o OPTIONS.md",
      ),
    )
    .action(async (file: string, { output, ...flags }: Flags) => {
      const { writeReference } = await import("../../reference.js");
      const { diagnostics } = await withManual(file, settingsIn(flags), async (settings, inputs) => {
        const frame = titledFrame(settings.title ?? "options");
        const format = flags.format === "markdown" ? markdownFormat(flags) : { name: flags.format, frame };
        const text = await writeReference(settings, inputs, format);
        if (text === undefined || inputs.diagnostics.hasErrors) return;
        if (output && output !== "-") replaceFile(resolve(output), text, inputs.opened);
        else process.stdout.write(text);
      });
      report(diagnostics);
    });
}
