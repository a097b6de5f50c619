import { resolve } from "node:path";
import type { Command } from "commander";
import { addSettings, examples, formatOption, SOURCE_SETTINGS, settingsIn } from "../../cli/flags.js";
import { faultCounts, report, say } from "../../cli/terminal.js";
import { checkAddresses, nameBook } from "../../core/addresses/resolve.js";
import { plural } from "../../core/common/strings.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import type { ReportFormat } from "../../core/diagnostics/format.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Feature } from "../../feature.js";
import { prepareBook, withProject } from "../../pipeline.js";
import { type Edit, editFile } from "./edit.js";
import { sync } from "./sync.js";

const EDITS: [usage: string, summary: string, edit: Edit][] = [
  ["add-content <ID> <PAGE>", "record a new id", "addContent"],
  ["move-content <ID> <PAGE>", "record that an id moved to another page", "moveContent"],
  ["rename-identifier <OLD> <NEW>", "record that an id was renamed", "renameIdentifier"],
  ["remove-and-redirect <ID> <TARGET>", "send the links to a removed id to another", "removeAndRedirect"],
  ["drop-address <ID> <ADDRESS>", "take from an id a former address that another has", "dropAddress"],
];

export function addRedirects(program: Command, features: readonly Feature[]): void {
  const redirects = program
    .command("redirects")
    .summary("check and edit redirects.json, so that no link dies")
    .option(
      "-f, --file <FILE>",
      "The redirects file. Default: redirects.json, here for an edit and beside the root otherwise.",
    )
    .configureHelp({ showGlobalOptions: true })
    .addHelpText(
      "after",
      examples(
        "docbuild redirects check manual/ --against published/",
        "docbuild redirects sync manual/",
        "docbuild redirects -f manual/redirects.json rename-identifier sec-old sec-new",
      ),
    );
  const flagsOf = (command: Command): Configuration => ({ redirects: redirects.opts().file, ...settingsIn(command) });
  const onSource = (name: string, summary: string): Command =>
    redirects.command(name).description(summary).argument("[SOURCE]", "a folder or a root .md file", ".");

  const checking = onSource("check", "check the redirects file against the manual").addOption(formatOption());
  addSettings(checking, features, SOURCE_SETTINGS).action((source: string, { format }: { format: ReportFormat }) =>
    check(features, source, flagsOf(checking), format),
  );
  const syncing = onSource("sync", "mend all that is certain").option("--dry-run", "Only shows the difference.");
  addSettings(syncing, features, SOURCE_SETTINGS).action((source: string, { dryRun = false }: { dryRun?: boolean }) =>
    sync(features, source, flagsOf(syncing), dryRun),
  );
  for (const [usage, summary, edit] of EDITS) {
    redirects
      .command(usage)
      .description(summary)
      .action((first: string, second: string) =>
        editFile(features, resolve(redirects.opts().file ?? "redirects.json"), edit, first, second),
      );
  }
}

async function check(
  features: readonly Feature[],
  source: string,
  flags: Configuration,
  format: ReportFormat,
): Promise<void> {
  const {
    value: count = 0,
    settings,
    diagnostics,
  } = await withProject(features, source, flags, async (project) => {
    const { settings, diagnostics } = project;
    if (!settings.redirects && !settings.against) {
      // Having nothing to check is a failure, whatever the settings forgive.
      diagnostics.policy = {};
      const hint = 'run "docbuild redirects sync" to create it, or give --redirects FILE or --against PUBLISHED';
      throw new FatalError(
        "missing-file",
        "there is no redirects.json beside the root, so there is nothing to check",
        undefined,
        hint,
      );
    }
    diagnostics.policy = { ...settings, keptWarnings: ["missing-id", "lost-generated-address"] };
    const book = await prepareBook({ ...project, settings: { ...settings, isAddressCheck: true } });
    const named = book && nameBook(book, project);
    if (named) checkAddresses(named, project);
    const unread = named
      ? (!named.redirects && settings.redirects) || (named.published.length === 0 && settings.against)
      : settings.source;
    if (unread && !diagnostics.hasErrors) {
      const message = `the links were not checked, since ${displayPath(unread)} could not be read`;
      throw new FatalError("no-source", message, undefined, 'mend it; "lenient" and "ignore" cannot step over this');
    }
    return (
      (named?.redirects?.entries.flatMap(({ addresses }) => addresses).length ?? 0) +
      (named?.published[0]?.inventory.anchors.length ?? 0)
    );
  });
  report(diagnostics, format);
  if (format === "json" || (settings ?? flags).quiet) return;
  say(`${diagnostics.hasErrors ? "Failed:" : `Checked ${plural(count, "link")},`} ${faultCounts(diagnostics)}\n`);
}
