import type { Command } from "commander";
import type { Configuration } from "../../config/configuration.js";
import type { ReportFormat } from "../../diagnostics/format.js";
import { SITE } from "../../outputs/index.js";
import { runPipeline, withProject } from "../../pipeline.js";
import { toNowhere } from "../../publish/index.js";
import { addSettings, allSettingsBut, examples, formatOption, SOURCE_HELP, settingsIn } from "../flags.js";
import { report, say, summary } from "../terminal.js";

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .summary("report all that a build would, and write nothing")
    .argument("[SOURCE]", SOURCE_HELP, ".")
    .addOption(formatOption());
  addSettings(command, allSettingsBut())
    .addHelpText("after", examples("docbuild check manual/", "docbuild check manual/ --strict --format github"))
    .action(async (source: string, flags: Configuration & { format: ReportFormat }) => {
      const { value, settings, diagnostics } = await withProject(source, settingsIn(flags), (project) =>
        runPipeline(project, { outputs: SITE, publish: toNowhere }),
      );
      report(diagnostics, flags.format, { leftOut: value?.leftOut ?? [] });
      if (flags.format !== "json" && !(settings ?? flags).quiet) say(summary("Checked", value, diagnostics));
    });
}
