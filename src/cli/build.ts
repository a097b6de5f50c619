import type { Command } from "commander";
import { didYouMean } from "../core/diagnostics/suggest.js";
import type { Host } from "../core/host/files.js";
import { statOf } from "../core/host/paths.js";
import type { Configuration } from "../core/settings/catalogue.js";
import type { Context, Feature } from "../feature.js";
import { type Outcome, type Totals, withProject } from "../pipeline.js";
import { ALL_SETTINGS, addSettings, examples, SOURCE_HELP, settingsIn } from "./flags.js";
import { runBuild } from "./run-build.js";
import { EXIT, elapsedMs, repeatReporter, report, say, summary } from "./terminal.js";

export function addBuild(program: Command, features: readonly Feature[]): void {
  const command = program
    .command("build", { isDefault: true })
    .summary("build a site (the default command)")
    .description(
      "Builds a manual into a static site. Each flag can also be set in docbuild.json, under its camelCase name.",
    )
    .argument("[SOURCE]", SOURCE_HELP, ".")
    .allowExcessArguments();
  addSettings(command, features, ALL_SETTINGS);
  const watch = features.find((feature) => feature.watch)?.watch;
  if (watch) command.option("--watch", "Builds again whenever a source changes.");
  command
    .addHelpText(
      "after",
      examples(
        "docbuild manual/ -o site/",
        "docbuild options.json -o site/ --title 'My modules'",
        "docbuild manual/ -o site/ --against published/",
        "docbuild manual/ -o site/ --release 1.1 --alias stable",
      ),
    )
    .action(async (source: string, flags: Configuration & { watch?: boolean }) => {
      const guess = statOf(source)
        ? undefined
        : didYouMean(
            source,
            program.commands.map((other) => other.name()),
          );
      if (guess && !flags.output) command.error(`error: there is no command, file or folder "${source}"; ${guess}`);
      if (command.args.length > 1)
        command.error(`error: one SOURCE is built at a time, and "${command.args[1]}" is a second`);

      const given = settingsIn(command);
      const work = async (context: Context): Promise<Totals | undefined> =>
        context.settings.output ? runBuild(context) : undefined;
      const build: Build = (host) => withProject(features, source, given, work, host);
      await (watch && flags.watch ? watch(rebuilder(build, given)) : buildOnce(build, given));
    });
}

const NO_OUTPUT = 'error: say where the site goes, with -o DIR or with "output" in docbuild.json\n';

type Build = (host?: Host) => Promise<Outcome<Totals>>;

async function buildOnce(build: Build, flags: Configuration): Promise<void> {
  const { value, settings, diagnostics } = await build();
  if (settings && !settings.output) {
    say(NO_OUTPUT);
    process.exitCode = EXIT.wrongCall;
    return;
  }
  report(diagnostics);
  if (!(settings ?? flags).quiet) say(summary("Built", value, diagnostics));
}

const NOT_UPDATED = "The site is not updated until the errors are mended.\n";

/** One of the builds of `--watch`. */
function rebuilder(build: Build, flags: Configuration): (host: Host) => Promise<void> {
  const print = repeatReporter();
  return async (host) => {
    const startTime = elapsedMs();
    const { value, settings, diagnostics } = await build(host);
    if (settings && !settings.output) {
      say(NO_OUTPUT);
      process.exit(EXIT.wrongCall);
    }
    const ending = summary("Built", value, diagnostics, startTime) + (diagnostics.hasErrors ? NOT_UPDATED : "");
    print(diagnostics, (settings ?? flags).quiet ? undefined : ending);
  };
}
