import type { Command } from "commander";
import { addSettings, examples, formatOption, SOURCE_HELP, SOURCE_SETTINGS, settingsIn } from "../../cli/flags.js";
import { faultCounts, report, say } from "../../cli/terminal.js";
import { plural, withCommas } from "../../core/common/strings.js";
import type { ReportFormat } from "../../core/diagnostics/format.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Context, Feature } from "../../feature.js";
import { resolveSource, withProject } from "../../pipeline.js";
import { checkOptions } from "./check-options.js";
import { resolveListings } from "./listings/resolver.js";
import type { ResultsTally } from "./results/check.js";
import { checkResults } from "./results/check.js";
import { type Tally, testedFiles } from "./tally.js";

const LACKS = {
  nix: "Results were not evaluated, since Nix is not on PATH.\n",
  nixpkgs:
    "Results that need Nixpkgs were not evaluated. Give --nixpkgs a folder or a flake, or put nixpkgs in NIX_PATH.\n",
};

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
      if (value?.lacking) say(LACKS[value.lacking]);
      const counts = value
        ? `Checked ${plural(value.checked, "example")}, skipped ${withCommas(value.skipped)}`
        : "Failed";
      say(`${counts}: ${faultCounts(diagnostics)}, ${process.uptime().toFixed(2)} s\n`);
    });
}

async function testExamples(project: Context): Promise<(Tally & Pick<ResultsTally, "lacking">) | undefined> {
  const { diagnostics, settings } = project;
  // Mute the faults that do not stop examples from being read, since `docbuild check` reports those.
  const { policy } = diagnostics;
  diagnostics.policy = { ...policy, onlyWarnings: [], ignore: [...settings.ignore, "unknown-id", "missing-image"] };
  const manual = await resolveSource({
    ...project,
    settings: { ...settings, redirects: undefined, against: undefined },
  });
  diagnostics.policy = policy;
  if (!manual) return undefined;
  const listings = checkOptions(resolveListings(manual).usages, manual, settings, diagnostics);
  const results = await checkResults(manual, testedFiles(settings), project);
  return {
    ...results,
    checked: listings.checked + results.checked,
    skipped: listings.skipped + results.skipped.length,
  };
}
