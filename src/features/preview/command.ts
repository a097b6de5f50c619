import { spawn } from "node:child_process";
import { type Command, InvalidArgumentError } from "commander";
import { ALL_SETTINGS, addSettings, examples, SOURCE_HELP, settingsIn, wholeNumber } from "../../cli/flags.js";
import { repeatReporter, report, say, summary } from "../../cli/terminal.js";
import { attempt, Diagnostics } from "../../core/diagnostics/collector.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Feature } from "../../feature.js";
import { LiveSite } from "./live-site.js";
import { DEFAULT_HOST, serve } from "./server.js";

interface Flags extends Configuration {
  port?: number;
  host?: string;
  open?: boolean;
}

function portNumber(text: string): number {
  if (wholeNumber(text) > 65535) throw new InvalidArgumentError("It must be at most 65535.");
  return Number(text);
}

export function addServe(program: Command, features: readonly Feature[]): void {
  const command = program
    .command("serve")
    .summary("preview a manual, and follow each edit")
    .argument("[SOURCE]", SOURCE_HELP, ".")
    .option("-p, --port <N>", "The port to listen on. Default: the first free one from 3000.", portNumber)
    .option("--host <HOST>", "The address to listen on. Default: 127.0.0.1.")
    .option("--open", "Opens the preview in a browser.");
  addSettings(command, features, { ...ALL_SETTINGS, except: ["output", "alias"] })
    .addHelpText(
      "after",
      examples("docbuild serve manual/ --open", "docbuild serve manual/ --host 0.0.0.0 --port 8080"),
    )
    .action((source: string, flags: Flags) => preview(features, source, flags, settingsIn(command)));
}

const STALE = "The preview is out of date until the errors are mended.\n";

async function preview(
  features: readonly Feature[],
  source: string,
  flags: Flags,
  given: Configuration,
): Promise<void> {
  const print = repeatReporter();
  const site = new LiveSite(features, source, given, ({ value, settings, diagnostics }, startTime) => {
    const ending = summary("Serving", value, diagnostics, startTime) + (site.state.isStale ? STALE : "");
    print(diagnostics, (settings ?? flags).quiet ? undefined : ending);
  });
  const diagnostics = new Diagnostics();
  const listening = await attempt(diagnostics, () => serve(site, flags.host ?? DEFAULT_HOST, flags.port));
  if (!listening) {
    report(diagnostics);
    await site.close();
    return;
  }
  process.stdout.write(`Preview at ${listening.url} (Ctrl+C ends it)\n`);
  if (flags.open) openBrowser(listening.url);
  await site.refresh();
  const { errors, warnings, addresses } = site.state;
  // Print the address again, since many faults may have scrolled it out of sight.
  if (errors.count + warnings.count + addresses.count > 3 && !flags.quiet) say(`Preview at ${listening.url}\n`);
}

function openBrowser(url: string): void {
  const opener =
    process.env.BROWSER ||
    (process.platform === "darwin" ? "open" : process.platform === "win32" ? "explorer" : "xdg-open");
  spawn(opener, [url], { stdio: "ignore", detached: true })
    .on("error", () => say(`Could not start ${opener}. Open the address by hand.\n`))
    .unref();
}
