import type { Command } from "commander";
import { plural } from "../../common/strings.js";
import type { Configuration } from "../../config/configuration.js";
import type { Project } from "../../config/project.js";
import type { ReportFormat } from "../../diagnostics/format.js";
import type { Tally } from "../../outputs/examples/tally.js";
import { loadManual, withProject } from "../../pipeline.js";
import { addSettings, examples, formatOption, SOURCE_HELP, SOURCE_KEYS, settingsIn } from "../flags.js";
import { faultCounts, report, say } from "../terminal.js";

export function addTest(program: Command): void {
  const command = program
    .command("test")
    .summary("check that the examples are still true")
    .argument("[SOURCE]", SOURCE_HELP, ".")
    .addOption(formatOption());
  addSettings(command, [...SOURCE_KEYS, "untested"])
    .addHelpText(
      "after",
      examples("docbuild test manual/", "docbuild test manual/ --untested 'release-notes/**' --format github"),
    )
    .action(async (source: string, flags: Configuration & { format: ReportFormat }) => {
      const { value, settings, diagnostics } = await withProject(source, settingsIn(flags), testExamples);
      report(diagnostics, flags.format);
      if ((settings ?? flags).quiet) return;
      const counts = value
        ? `Checked ${plural(value.checked, "example")}, skipped ${value.skipped.toLocaleString("en")}`
        : "Failed";
      say(`${counts}: ${faultCounts(diagnostics)}, ${(performance.now() / 1000).toFixed(2)} s\n`);
    });
}

async function testExamples(project: Project): Promise<Tally | undefined> {
  const [{ checkSettings }, { testedFiles }] = await Promise.all([
    import("../../outputs/examples/settings.js"),
    import("../../outputs/examples/tally.js"),
  ]);
  const { diagnostics, settings } = project;
  // The manual's other warnings are for `check` to report.
  diagnostics.policy.onlyWarnings = [];
  const manual = await loadManual({ ...project, settings: { ...settings, redirects: undefined, against: undefined } });
  diagnostics.policy.onlyWarnings = undefined;
  return manual && checkSettings(manual, testedFiles(settings), diagnostics);
}
