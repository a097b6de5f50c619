import type { Command } from "commander";
import { plural, withCommas } from "../../common/strings.js";
import type { Configuration } from "../../config/configuration.js";
import type { Project } from "../../config/project.js";
import type { ReportFormat } from "../../diagnostics/format.js";
import type { ResultsTally } from "../../outputs/examples/results/index.js";
import { loadManual, withProject } from "../../pipeline.js";
import { addSettings, examples, formatOption, SOURCE_HELP, SOURCE_KEYS, settingsIn } from "../flags.js";
import { faultCounts, report, say } from "../terminal.js";

const LACKS = {
  nix: "Results were not evaluated, since Nix is not on PATH.\n",
  nixpkgs:
    "Results that need Nixpkgs were not evaluated. Give --nixpkgs a folder or a flake, or put nixpkgs in NIX_PATH.\n",
};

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
      if (value?.lacking) say(LACKS[value.lacking]);
      const counts = value
        ? `Checked ${plural(value.checked, "example")}, skipped ${withCommas(value.skipped)}`
        : "Failed";
      say(`${counts}: ${faultCounts(diagnostics)}, ${(performance.now() / 1000).toFixed(2)} s\n`);
    });
}

async function testExamples(project: Project): Promise<ResultsTally | undefined> {
  const [{ checkSettings }, { checkResults }, { testedFiles }] = await Promise.all([
    import("../../outputs/examples/settings.js"),
    import("../../outputs/examples/results/index.js"),
    import("../../outputs/examples/tally.js"),
  ]);
  const { diagnostics, settings } = project;
  // Faults that keep no example from being read are for `check` to report.
  const { policy } = diagnostics;
  diagnostics.policy = { ...policy, onlyWarnings: [], ignore: [...settings.ignore, "unknown-id", "missing-image"] };
  const manual = await loadManual({ ...project, settings: { ...settings, redirects: undefined, against: undefined } });
  diagnostics.policy = policy;
  if (!manual) return undefined;
  const isTested = testedFiles(settings);
  const listings = checkSettings(manual, isTested, diagnostics);
  const results = await checkResults(manual, isTested, project);
  return { ...results, checked: listings.checked + results.checked, skipped: listings.skipped + results.skipped };
}
