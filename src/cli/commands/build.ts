import type { Command } from "commander";
import type { Configuration } from "../../config/configuration.js";
import type { Project } from "../../config/project.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import type { Host } from "../../host/files.js";
import { statOf } from "../../host/paths.js";
import { SITE } from "../../outputs/index.js";
import { type Outcome, type Totals, withProject } from "../../pipeline.js";
import { addSettings, allSettingsBut, examples, SOURCE_HELP, settingsIn } from "../flags.js";
import { runBuild } from "../run-build.js";
import { EXIT, repeatReporter, report, say, summary } from "../terminal.js";

export function addBuild(program: Command): void {
  const command = program
    .command("build", { isDefault: true })
    .summary("build a site (the default command)")
    .description(
      "Builds a manual into a static site. Each flag can also be set in docbuild.json, under its camelCase name.",
    )
    .argument("[SOURCE]", SOURCE_HELP, ".")
    .allowExcessArguments();
  addSettings(command, allSettingsBut())
    .option("--watch", "Builds again whenever a source changes.")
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
      if ([flags.alias ?? []].flat().some((alias) => alias.toLowerCase() === flags.release?.toLowerCase()))
        command.error(`error: ${flags.release} cannot be both a release and its alias`);
      await (flags.watch ? watch(source, settingsIn(flags)) : buildOnce(source, settingsIn(flags)));
    });
}

const NO_OUTPUT = 'error: say where the site goes, with -o DIR or with "output" in docbuild.json\n';

function build(source: string, flags: Configuration, host?: Host): Promise<Outcome<Totals>> {
  const work = async (project: Project): Promise<Totals | undefined> =>
    project.settings.output ? runBuild(project, { outputs: SITE }) : undefined;
  return withProject(source, flags, work, host);
}

async function buildOnce(source: string, flags: Configuration): Promise<void> {
  const { value, settings, diagnostics } = await build(source, flags);
  if (settings && !settings.output) {
    say(NO_OUTPUT);
    process.exitCode = EXIT.wrongCall;
    return;
  }
  report(diagnostics);
  if (!(settings ?? flags).quiet) say(summary("Built", value, diagnostics));
}

const NOT_UPDATED = "The site is not updated until the errors are mended.\n";

async function watch(source: string, flags: Configuration): Promise<void> {
  const { Watcher } = await import("../../preview/watcher.js");
  const print = repeatReporter();
  await new Watcher(async (host) => {
    const startTime = performance.now();
    const { value, settings, diagnostics } = await build(source, flags, host);
    if (settings && !settings.output) {
      say(NO_OUTPUT);
      process.exit(EXIT.wrongCall);
    }
    const ending = summary("Built", value, diagnostics, startTime) + (diagnostics.hasErrors ? NOT_UPDATED : "");
    print(diagnostics, (settings ?? flags).quiet ? undefined : ending);
  }).refresh();
}
