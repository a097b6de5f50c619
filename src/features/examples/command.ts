import type { Command } from "commander";
import { addSettings, examples, formatOption, SOURCE_HELP, SOURCE_SETTINGS, settingsIn } from "../../cli/flags.js";
import { faultCounts, report, say } from "../../cli/terminal.js";
import { plural, withCommas } from "../../core/common/strings.js";
import type { ReportFormat } from "../../core/diagnostics/format.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Context, Feature } from "../../feature.js";
import { resolveSource, withProject } from "../../pipeline.js";
import { checkOptions } from "./check-options.js";
import { checkOwnExamples } from "./check-values.js";
import { resolveListings } from "./listings/resolver.js";
import { checkResults } from "./results/check.js";
import { type Tally, testedFiles } from "./tally.js";
import { checkDocumented } from "./undocumented.js";

export function addTest(program: Command, features: readonly Feature[]): void {
  const command = program
    .command("test")
    .summary("check that the examples are still true")
    .argument("[SOURCE]", SOURCE_HELP, ".")
    .addOption(formatOption());
  addSettings(command, features, SOURCE_SETTINGS)
    .addHelpText(
      "after",
      examples("docbuild test manual/", "docbuild test manual/ --untested 'release-notes/**' --format github"),
    )
    .action(async (source: string, flags: Configuration & { format: ReportFormat }) => {
      const { value, settings, diagnostics } = await withProject(features, source, settingsIn(command), testExamples);
      report(diagnostics, flags.format);
      if ((settings ?? flags).quiet) return;
      const counts = value
        ? `Checked ${plural(value.checked, "example")}, skipped ${withCommas(value.skipped)}`
        : "Failed";
      say(`${counts}: ${faultCounts(diagnostics)}, ${process.uptime().toFixed(2)} s\n`);
    });
}

async function testExamples(project: Context): Promise<Tally | undefined> {
  const { diagnostics, settings } = project;
  // Mute the faults that do not stop examples from being read, since `docbuild check` reports those.
  const { policy } = diagnostics;
  diagnostics.policy = {
    ...policy,
    onlyWarnings: ["unknown-rename-target"],
    ignore: [...settings.ignore, "unknown-id", "missing-image"],
  };
  const manual = await resolveSource({
    ...project,
    settings: { ...settings, redirects: undefined, against: undefined },
  });
  diagnostics.policy = policy;
  if (!manual) return undefined;
  const listings = checkOptions(resolveListings(manual).usages, manual, settings, diagnostics);
  checkOwnExamples(manual, testedFiles(settings), diagnostics);
  checkDocumented(manual, testedFiles(settings), diagnostics);
  const results = await checkResults(manual, testedFiles(settings), project);
  return {
    checked: listings.checked + results.checked,
    skipped: listings.skipped + results.skipped.length,
  };
}
