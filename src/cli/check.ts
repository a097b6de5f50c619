import type { Command } from "commander";
import type { ReportFormat } from "../core/diagnostics/format.js";
import type { Configuration } from "../core/settings/catalogue.js";
import type { Feature } from "../feature.js";
import { checkOnly, runPipeline, withProject } from "../pipeline.js";
import { ALL_SETTINGS, addSettings, examples, formatOption, SOURCE_HELP, settingsIn } from "./flags.js";
import { report, say, summary } from "./terminal.js";

export function addCheck(program: Command, features: readonly Feature[]): void {
  const command = program
    .command("check")
    .summary("report all that a build would, and write nothing")
    .argument("[SOURCE]", SOURCE_HELP, ".")
    .addOption(formatOption());
  addSettings(command, features, ALL_SETTINGS)
    .addHelpText("after", examples("docbuild check manual/", "docbuild check manual/ --strict --format github"))
    .action(async (source: string, flags: Configuration & { format: ReportFormat }) => {
      const { value, settings, diagnostics } = await withProject(
        features,
        source,
        settingsIn(command),
        async (context) => runPipeline(context, { publish: await checkOnly(context) }),
      );
      report(diagnostics, flags.format, { leftOut: value?.leftOut ?? [] });
      if (flags.format !== "json" && !(settings ?? flags).quiet) say(summary("Checked", value, diagnostics));
    });
}
