import type { Command } from "commander";
import { addSettings, examples, formatOption, SOURCE_HELP, SOURCE_SETTINGS, settingsIn } from "../../cli/flags.js";
import { faultCounts, report, say } from "../../cli/terminal.js";
import { groupBy } from "../../core/common/collections.js";
import { inert, plural, shellWord, withCommas } from "../../core/common/strings.js";
import type { ReportFormat } from "../../core/diagnostics/format.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Context, Feature } from "../../feature.js";
import { resolveSource, withProject } from "../../pipeline.js";
import { checkOptions } from "./check-options.js";
import { checkOwnExamples } from "./check-values.js";
import { resolveListings } from "./listings/resolver.js";
import { checkResults } from "./results/check.js";
import { testedFiles } from "./skipped.js";
import type { Survey } from "./survey.js";
import { surveyListings } from "./survey.js";
import { checkDocumented } from "./undocumented.js";

const MOST_MOUNTS = 8;

/** The warnings of a build that are about examples, or about options that the test then cannot know. */
const KEPT_WARNINGS = ["unknown-rename-target", "unevaluated-output", "invalid-module", "missing-host"] as const;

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
      const skipped = value?.skipped.map(({ place: { file, line }, reason }) => ({
        file: displayPath(file),
        line,
        reason,
      }));
      report(diagnostics, flags.format, value && { checked: value.checked, skipped });
      if ((settings ?? flags).quiet) return;
      if (value?.optionCount) say(`Options' own examples: checked ${withCommas(value.optionCount)}\n`);
      if (value) say(aboutSkipped(value));
      const counts = value
        ? `Checked ${plural(value.checked, "example")}, skipped ${withCommas(value.skipped.length)}`
        : "Failed";
      say(`${counts}: ${faultCounts(diagnostics)}, ${process.uptime().toFixed(2)} s\n`);
    });
}

/** A line for each reason to skip, the commonest first, and the mounts that would help. */
function aboutSkipped({ skipped, mounts }: Survey): string {
  const counts = [...groupBy(skipped, ({ reason }) => reason)].sort(([, a], [, b]) => b.length - a.length);
  const lines = counts.map(([reason, { length }]) => `Skipped ${withCommas(length)}: ${reason}`);
  if (mounts.length > 0) {
    const places = mounts.slice(0, MOST_MOUNTS).join(" ");
    lines.push(
      `To check the options at other places too, give --mounted-at ${shellWord(places)}, or add to the options block:`,
      `  mounted-at: ${places}`,
    );
  }
  return inert(lines.map((line) => `${line}\n`).join(""));
}

async function testExamples(project: Context): Promise<(Survey & { optionCount: number }) | undefined> {
  const { diagnostics, settings } = project;
  // Mute the faults that do not stop examples from being read, since `docbuild check` reports those.
  const { policy } = diagnostics;
  diagnostics.policy = {
    ...policy,
    keptWarnings: KEPT_WARNINGS,
    ignore: [...settings.ignore, "unknown-id", "missing-image"],
  };
  const manual = await resolveSource({
    ...project,
    settings: { ...settings, redirects: undefined, against: undefined },
  });
  diagnostics.policy = policy;
  if (!manual) return undefined;
  const resolved = resolveListings(manual, settings, "checking");
  checkOptions(resolved.usages, manual, settings, diagnostics);
  const listings = surveyListings(manual, resolved, project);
  const optionCount = checkOwnExamples(manual, testedFiles(settings), diagnostics);
  checkDocumented(manual, testedFiles(settings), diagnostics);
  const results = await checkResults(manual, testedFiles(settings), project);
  return {
    checked: listings.checked + results.checked,
    skipped: [...listings.skipped, ...results.skipped],
    mounts: listings.mounts,
    optionCount,
  };
}
