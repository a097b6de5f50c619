import { join } from "node:path";
import { createInterface } from "node:readline/promises";
import { report, say } from "../../cli/terminal.js";
import { parseRedirects, type RedirectsFile } from "../../core/addresses/redirects-file.js";
import { nameBook } from "../../core/addresses/resolve.js";
import { checkRedirects, type RedirectsSurvey, surveyRedirects } from "../../core/addresses/rules.js";
import { plural } from "../../core/common/strings.js";
import { type Diagnostics, FatalError } from "../../core/diagnostics/collector.js";
import { displayPath, FileOrigin } from "../../core/diagnostics/origin.js";
import type { NamedBook } from "../../core/model/manual.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Settings } from "../../core/settings/settings.js";
import type { Feature } from "../../feature.js";
import { loadBook, withProject } from "../../pipeline.js";
import { RedirectsEditor } from "./editor.js";
import { saveRedirects, whileLocked } from "./save.js";

export async function sync(
  features: readonly Feature[],
  source: string,
  flags: Configuration,
  isDryRun: boolean,
): Promise<void> {
  const {
    value: message,
    settings,
    diagnostics,
  } = await withProject(features, source, flags, async (project) => {
    const { settings, files, diagnostics } = project;
    // A book that could not be read whole would make ids look as if they had vanished.
    diagnostics.policy = { ignore: settings.ignore, keptWarnings: [] };
    const path = settings.redirects ?? join(settings.folder, "redirects.json");
    const isNew = !files.isFile(path);
    const book = await loadBook({ ...project, settings: { ...settings, redirects: isNew ? undefined : path } });
    const named = book && nameBook(book, project);
    const file = isNew ? parseRedirects(new FileOrigin(path, "{}\n"), diagnostics) : named?.redirects;
    if (diagnostics.hasErrors) return undefined;
    if (!named || !file?.isWhole) {
      const message = `nothing was recorded, since ${displayPath(named ? path : settings.source)} could not be read`;
      throw new FatalError("redirect-edit-failed", message, undefined, 'empty the setting "ignore" to see why');
    }
    const text = await mended(file, named, settings, !isDryRun && Boolean(process.stdin.isTTY && process.stderr.isTTY));
    const after = parseRedirects(new FileOrigin(path, text), diagnostics) as RedirectsFile;
    checkRedirects(after, named, settings, diagnostics);
    return finish(file, after, isNew, isDryRun, diagnostics);
  });
  report(diagnostics);
  if (message && !(settings ?? flags).quiet) say(message);
}

async function mended(file: RedirectsFile, book: NamedBook, settings: Settings, mayAsk: boolean): Promise<string> {
  const editor = new RedirectsEditor(file);
  const { targets } = book;
  const { unlisted, moved, vanished } = surveyRedirects(file, book, settings);
  editor.tidy();
  for (const { entry, target } of moved) editor.moveContent(entry.id, target.page);
  // An id that may be a vanished one's new name gets no entry yet, so that rename-identifier can still make it.
  const undecided = new Set<string>();
  for (const gone of vanished) {
    const target = mayAsk ? targets.named(await ask(gone, (id) => targets.named(id) !== undefined)) : undefined;
    if (!target) for (const { target } of gone.successors) undecided.add(target.id);
    else if (editor.has(target.id)) editor.removeAndRedirect(gone.entry.id, target.id);
    else {
      editor.renameIdentifier(gone.entry.id, target.id);
      editor.moveContent(target.id, target.page);
    }
  }
  for (const { id, page } of unlisted) if (!undecided.has(id) && !editor.has(id)) editor.addContent(id, page);
  return String(editor);
}

/** Returns the id that the author chose, if any. */
async function ask(
  { entry, successors }: RedirectsSurvey["vanished"][number],
  exists: (id: string) => boolean,
): Promise<string | undefined> {
  const choices = successors.map(
    ({ target, reasons }, index) => `  ${index + 1}. ${target.id} (${reasons.join(", ")})\n`,
  );
  say(`Nothing has the id "${entry.id}" any more. Where should its links lead?\n${choices.join("")}`);
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  terminal.on("SIGINT", () => process.kill(process.pid, "SIGINT"));
  try {
    for (;;) {
      const answer = (
        await terminal
          .question(`Type ${choices.length > 0 ? "a number or " : ""}an id, or nothing to decide later: `)
          .catch(() => "")
      ).trim();
      const id = successors[Number(answer) - 1]?.target.id ?? answer;
      if (!answer || exists(id)) return id || undefined;
      say(`Nothing has the id "${id}".\n`);
    }
  } finally {
    terminal.close();
  }
}

async function finish(
  before: RedirectsFile,
  after: RedirectsFile,
  isNew: boolean,
  isDryRun: boolean,
  diagnostics: Diagnostics,
): Promise<string> {
  const { file: path, text } = after.origin;
  if (!isNew && text === before.origin.text)
    return diagnostics.hasErrors ? "" : `${displayPath(path)} is up to date.\n`;
  const linesOf = ({ entries }: RedirectsFile): Set<string> =>
    new Set(
      entries.map(
        ({ id, addresses }) => `${JSON.stringify(id)}: ${JSON.stringify(addresses.map((address) => address.text))}`,
      ),
    );
  const [old, current] = [linesOf(before), linesOf(after)];
  const added = [...current].filter((line) => !old.has(line));
  if (isDryRun) {
    const removed = [...old].filter((line) => !current.has(line));
    process.stdout.write([...removed.map((line) => `- ${line}\n`), ...added.map((line) => `+ ${line}\n`)].join(""));
  } else await whileLocked(path, () => saveRedirects(before.origin, text));
  const verb = isDryRun ? `Would ${isNew ? "create" : "update"}` : isNew ? "Created" : "Updated";
  return `${verb} ${displayPath(path)}: ${plural(added.length, "id")} added or changed.\n`;
}
