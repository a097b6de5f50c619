import type { Command } from "commander";
import type { Options } from "../../config/options.js";
import type { Settings } from "../../config/settings.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import type { Totals } from "../../pipeline.js";
import type { Inputs } from "../../read/inputs.js";
import type { Memory } from "../../read/memory.js";
import { statOf } from "../../read/paths.js";
import { type Outcome, withManual } from "../../session.js";
import { THEMED } from "../../site/themed/index.js";
import { addSettings, allSettingsBut, examples, settingsIn } from "../flags.js";
import { runBuild } from "../run-build.js";
import { EXIT, repeatReporter, report, say, summary } from "../terminal.js";

export function addBuild(program: Command): void {
  const command = program
    .command("build", { isDefault: true })
    .summary("build a site (the default command)")
    .description(
      "Builds a manual into a static site. Each flag can also be set in docbuild.json, under its camelCase name.",
    )
    .argument("[SOURCE]", "a folder, a root .md file, or an options .json file", ".")
    .allowExcessArguments();
  addSettings(command, allSettingsBut())
    .option("--watch", "Builds again whenever a source changes.")
    .addHelpText(
      "after",
      examples(
        "docbuild manual/ -o site/",
        "docbuild options.json -o site/ --title 'My modules'",
        "docbuild manual/ -o site/ --against published/",
      ),
    )
    .action(async (source: string, flags: Options & { watch?: boolean }) => {
      const guess = statOf(source)
        ? undefined
        : didYouMean(
            source,
            program.commands.map((other) => other.name()),
          );
      if (guess && !flags.output) command.error(`error: there is no command, file or folder "${source}"; ${guess}`);
      if (command.args.length > 1)
        command.error(`error: one SOURCE is built at a time, and "${command.args[1]}" is a second`);
      await (flags.watch ? watch(source, settingsIn(flags)) : buildOnce(source, settingsIn(flags)));
    });
}

const NO_OUTPUT = 'error: say where the site goes, with -o DIR or with "output" in docbuild.json\n';

/** With a memory, it is one of the builds of `--watch`. */
function build(source: string, flags: Options, memory?: Memory): Promise<Outcome<Totals | undefined>> {
  const work = async (settings: Settings, inputs: Inputs): Promise<Totals | undefined> => {
    inputs.diagnostics.policy = { ...settings, isDrafting: memory !== undefined };
    return settings.output ? runBuild(settings, inputs, { look: THEMED }) : undefined;
  };
  return withManual(source, flags, work, memory);
}

async function buildOnce(source: string, flags: Options): Promise<void> {
  const { value, settings, diagnostics } = await build(source, flags);
  if (settings && !settings.output) {
    say(NO_OUTPUT);
    process.exitCode = EXIT.wrongCall;
    return;
  }
  report(diagnostics);
  if (!(settings ?? flags).quiet) say(summary("Built", value, diagnostics));
}

async function watch(source: string, flags: Options): Promise<void> {
  const { Watcher } = await import("../../preview/watcher.js");
  const print = repeatReporter();
  await new Watcher(async (memory) => {
    const startTime = performance.now();
    const { value, settings, inputs, diagnostics } = await build(source, flags, memory);
    if (settings && !settings.output) {
      say(NO_OUTPUT);
      process.exit(EXIT.wrongCall);
    }
    print(diagnostics, (settings ?? flags).quiet ? undefined : summary("Built", value, diagnostics, startTime));
    return inputs;
  }).refresh();
}
