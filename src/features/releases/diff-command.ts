import { type Command, Option } from "commander";
import { addSettings, examples, SOURCE_SETTINGS, settingsIn } from "../../cli/flags.js";
import { EXIT, report } from "../../cli/terminal.js";
import { attempt } from "../../core/diagnostics/collector.js";
import { newHost } from "../../core/host/files.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Feature } from "../../feature.js";
import { withProject } from "../../pipeline.js";
import { compare } from "./changes/compare.js";
import { type Difference, ENTRY_KINDS, type Snapshot } from "./changes/model.js";
import { REPORTS } from "./changes/report.js";
import { loadSnapshot } from "./changes/side.js";
import { releaseBehind } from "./list-file.js";

/** The differences that fail each level of --fail-on. */
const FAILS_ON = {
  removed: ["removed"],
  breaking: ["breaking"],
  changed: ["removed", "renamed", "changed"],
  any: ["removed", "renamed", "changed", "added"],
} satisfies Record<string, (keyof Difference)[]>;

interface Flags extends Configuration {
  format: keyof typeof REPORTS;
  failOn?: keyof typeof FAILS_ON;
}

export function addDiff(program: Command, features: readonly Feature[]): void {
  const command = program
    .command("diff")
    .summary("list what changed in options and functions")
    .argument("<OLD>", "an options file, a module, a flake's output, a manual's source, or a built site")
    .argument("<NEW>", "any of the same")
    .addOption(new Option("--format <FORMAT>", "What to print.").choices(Object.keys(REPORTS)).default("text"))
    .addOption(
      new Option(
        "--fail-on <WHAT>",
        "Exits with 1 if something was removed; if a change can break a configuration; if something was removed, renamed or changed; or on any difference.",
      ).choices(Object.keys(FAILS_ON)),
    );
  addSettings(command, features, SOURCE_SETTINGS)
    .addHelpText(
      "after",
      examples(
        "docbuild diff old/options.json new/options.json",
        "docbuild diff site/1.0 manual/ --format markdown --fail-on removed",
      ),
    )
    .action(async (older: string, newer: string, flags: Flags) => {
      const [before, after] = [
        await readSide(older, settingsIn(command), features),
        await readSide(newer, settingsIn(command), features),
      ];
      if (!before || !after) return;
      const comparison = compare(before, after);
      process.stdout.write(REPORTS[flags.format](comparison));
      const lists = flags.failOn ? FAILS_ON[flags.failOn] : [];
      if (ENTRY_KINDS.some((kind) => lists.some((list) => [...comparison[kind][list]].length > 0)))
        process.exitCode = EXIT.faults;
    });
}

async function readSide(
  source: string,
  flags: Configuration,
  features: readonly Feature[],
): Promise<Snapshot | undefined> {
  const host = newHost();
  // Keep only the warnings that can affect the comparison.
  host.diagnostics.policy = { keptWarnings: ["unevaluated-field", "missing-host", "other-nixpkgs", "skipped-source"] };
  const path = (await attempt(host.diagnostics, () => releaseBehind(source))) ?? source;
  const { value, diagnostics } = await withProject(features, path, { ...flags, strict: false }, loadSnapshot, host);
  report(diagnostics);
  return diagnostics.hasErrors ? undefined : value;
}
