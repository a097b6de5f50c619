import { resolve } from "node:path";
import type { Command } from "commander";
import { plural } from "../../common/strings.js";
import type { Configuration } from "../../config/configuration.js";
import { FatalError } from "../../diagnostics/collector.js";
import type { ReportFormat } from "../../diagnostics/format.js";
import { displayPath } from "../../diagnostics/origin.js";
import { withProject } from "../../pipeline.js";
import { checkAddresses, nameBook } from "../../resolve/index.js";
import { loadBook } from "../../sources/index.js";
import { addSettings, examples, formatOption, POLICY_KEYS, type SettingKey, settingsIn } from "../flags.js";
import { faultCounts, report, say } from "../terminal.js";
import { type Edit, editFile } from "./redirects-edit.js";
import { sync } from "./redirects-sync.js";

/** The settings that decide which ids a book has, and where. */
const BOOK_KEYS: SettingKey[] = [
  "sourceKind",
  "redirects",
  "redirectExempt",
  "against",
  "nixpkgs",
  "index",
  "nav",
  "define",
  "defineFile",
  "rawHtml",
  "remarkPlugin",
  "confine",
  "quiet",
];

const EDITS: [usage: string, summary: string, edit: Edit][] = [
  ["add-content <ID> <PAGE>", "record a new id", "addContent"],
  ["move-content <ID> <PAGE>", "record that an id moved to another page", "moveContent"],
  ["rename-identifier <OLD> <NEW>", "record that an id was renamed", "renameIdentifier"],
  ["remove-and-redirect <ID> <TARGET>", "send the links to a removed id to another", "removeAndRedirect"],
  ["drop-address <ID> <ADDRESS>", "take from an id a former address that another has", "dropAddress"],
];

export function addRedirects(program: Command): void {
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
  const flagsOf = (flags: Configuration): Configuration => ({ redirects: redirects.opts().file, ...settingsIn(flags) });
  const onSource = (name: string, summary: string): Command =>
    redirects.command(name).description(summary).argument("[SOURCE]", "a folder or a root .md file", ".");

  addSettings(onSource("check", "check the redirects file against the manual").addOption(formatOption()), [
    ...BOOK_KEYS,
    ...POLICY_KEYS,
  ]).action((source: string, flags: Configuration & { format: ReportFormat }) =>
    check(source, flagsOf(flags), flags.format),
  );
  addSettings(
    onSource("sync", "mend all that is certain").option("--dry-run", "Only shows the difference."),
    BOOK_KEYS,
  ).action((source: string, flags: Configuration & { dryRun?: boolean }) =>
    sync(source, flagsOf(flags), Boolean(flags.dryRun)),
  );
  for (const [usage, summary, edit] of EDITS) {
    redirects
      .command(usage)
      .description(summary)
      .action((first: string, second: string) =>
        editFile(resolve(redirects.opts().file ?? "redirects.json"), edit, first, second),
      );
  }
}

async function check(source: string, flags: Configuration, format: ReportFormat): Promise<void> {
  const {
    value: count = 0,
    settings,
    diagnostics,
  } = await withProject(source, flags, async (project) => {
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
    diagnostics.policy = { ...settings, onlyWarnings: ["missing-id", "lost-generated-address"] };
    const book = await loadBook(project);
    const named = book && nameBook(book, project);
    if (named) checkAddresses(named, project);
    const unread = named
      ? (!named.redirects && settings.redirects) || (!named.published && settings.against)
      : settings.source;
    if (unread && !diagnostics.hasErrors) {
      const message = `the links were not checked, since ${displayPath(unread)} could not be read`;
      throw new FatalError("no-source", message, undefined, 'mend it; "lenient" and "ignore" cannot step over this');
    }
    return (
      (named?.redirects?.entries.flatMap(({ addresses }) => addresses).length ?? 0) +
      (named?.published?.anchors.length ?? 0)
    );
  });
  report(diagnostics, format);
  if (format === "json" || (settings ?? flags).quiet) return;
  say(`${diagnostics.hasErrors ? "Failed:" : `Checked ${plural(count, "link")},`} ${faultCounts(diagnostics)}\n`);
}
