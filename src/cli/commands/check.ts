import type { Command } from "commander";
import type { Options } from "../../config/options.js";
import type { ReportFormat } from "../../diagnostics/format.js";
import { runPipeline } from "../../pipeline.js";
import { withManual } from "../../session.js";
import { THEMED } from "../../site/themed/index.js";
import { addSettings, allSettingsBut, examples, formatOption, settingsIn } from "../flags.js";
import { report, say, summary } from "../terminal.js";

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .summary("report all that a build would, and write nothing")
    .argument("[SOURCE]", "a folder, a root .md file, or an options .json file", ".")
    .addOption(formatOption());
  addSettings(command, allSettingsBut("output"))
    .addHelpText("after", examples("docbuild check manual/", "docbuild check manual/ --strict --format github"))
    .action(async (source: string, flags: Options & { format: ReportFormat }) => {
      const { value, settings, diagnostics } = await withManual(source, settingsIn(flags), (settings, inputs) =>
        runPipeline(settings, inputs, { look: THEMED }),
      );
      report(diagnostics, flags.format);
      if (flags.format !== "json" && !(settings ?? flags).quiet) say(summary("Checked", value, diagnostics));
    });
}
