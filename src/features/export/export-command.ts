import { resolve } from "node:path";
import type { Command } from "commander";
import { addSettings, examples, SOURCE_HELP, SOURCE_SETTINGS, settingsIn } from "../../cli/flags.js";
import { report, say, showProgress, summary } from "../../cli/terminal.js";
import { toFile } from "../../core/publish/destinations.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Output } from "../../core/site/output.js";
import type { Feature } from "../../feature.js";
import { runPipeline, withProject } from "../../pipeline.js";
import { FORMATS, formatOf } from "./formats.js";
import { withoutOptions } from "./without-options.js";

interface Flags extends Configuration {
  output: string;
  options: boolean;
}

export function addExport(program: Command, features: readonly Feature[]): void {
  const extensions = [...FORMATS.keys()].join(", ");
  const command: Command = program
    .command("export")
    .summary("write the whole manual as one file")
    .argument("[SOURCE]", SOURCE_HELP, ".")
    .requiredOption("-o, --output <FILE>", `Where to write it. Its extension chooses the format: ${extensions}.`)
    .option("--no-options", "Leaves the lists of options out. Links to them go to --base-url, or become text.");
  addSettings(command, features, { ...SOURCE_SETTINGS, keys: ["baseUrl", "rehypePlugin"] })
    .addHelpText(
      "after",
      examples(
        "docbuild export manual/ -o manual.epub",
        "docbuild export manual/ -o manual.epub --no-options --base-url https://example.org/manual/",
      ),
    )
    .action(async (source: string, { output: file, options: hasOptions, ...flags }: Flags) => {
      const loadFormat = formatOf(file);
      if (!loadFormat) command.error(`error: "${file}" names no format; end it in one of ${extensions}`);
      const format = await loadFormat();
      const output: Output = (manual, project) =>
        format(hasOptions ? manual : withoutOptions(manual, project.settings.baseUrl), project, resolve(file));
      const { value, settings, diagnostics } = await withProject(features, source, settingsIn(command), (project) =>
        runPipeline(
          { ...project, onProgress: project.settings.quiet ? undefined : showProgress },
          { output, publish: toFile(resolve(file)) },
        ),
      );
      report(diagnostics);
      const totals = value && { ...value, file, options: hasOptions ? value.options : 0 };
      if (!(settings ?? flags).quiet) say(summary("Exported", totals, diagnostics));
    });
}
