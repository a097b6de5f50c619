import { dirname } from "node:path";
import { report } from "../../cli/terminal.js";
import { isGeneratedId } from "../../core/addresses/inventory.js";
import { parseRedirects, type RedirectsFile } from "../../core/addresses/redirects-file.js";
import { nameBook } from "../../core/addresses/resolve.js";
import { attempt, type Diagnostics, FatalError } from "../../core/diagnostics/collector.js";
import { Files, newHost } from "../../core/host/files.js";
import type { Feature } from "../../feature.js";
import { loadBook, withProject } from "../../pipeline.js";
import { RedirectsEditor } from "./editor.js";
import { saveRedirects, whileLocked } from "./save.js";

export type Edit = "addContent" | "moveContent" | "renameIdentifier" | "removeAndRedirect" | "dropAddress";

/** The page of each id that has no entry, and gets one for the sake of an edit. */
type Unlisted = Map<string, string>;

export async function editFile(
  features: readonly Feature[],
  path: string,
  edit: Edit,
  first: string,
  second: string,
): Promise<void> {
  const { diagnostics } = newHost();
  await attempt(diagnostics, async () => {
    const before = readFile(path, diagnostics);
    if (!before) return;
    const unlisted = await unlistedIn(features, before, edit, first, second);
    await whileLocked(path, () => {
      // Another edit may have ended since the first reading.
      const file = readFile(path, diagnostics);
      if (!file) return;
      const editor = new RedirectsEditor(file);
      for (const [id, page] of unlisted) if (!editor.has(id)) editor.addContent(id, page);
      editor[edit](first, second);
      saveRedirects(file.origin, String(editor));
    });
  });
  report(diagnostics);
}

/** The redirects file, or undefined once its faults are reported. */
function readFile(path: string, diagnostics: Diagnostics): RedirectsFile | undefined {
  const files = new Files({ ...newHost(), diagnostics });
  if (!files.isFile(path)) {
    const hint = 'name it with -f FILE, or create it with "docbuild redirects sync"';
    throw new FatalError("missing-file", "there is no such file", { file: path }, hint);
  }
  const origin = files.text(path);
  const file = origin && parseRedirects(origin, diagnostics);
  return diagnostics.hasErrors ? undefined : file;
}

/** Options, functions and slugs have no entry until they hand their links on. The manual beside the file knows their page. */
async function unlistedIn(
  features: readonly Feature[],
  file: RedirectsFile,
  edit: Edit,
  from: string,
  to: string,
): Promise<Unlisted> {
  const needed = edit === "renameIdentifier" ? [from] : edit === "removeAndRedirect" ? [from, to] : [];
  const missing = needed.filter((id) => !file.entries.some((entry) => entry.id === id));
  const unlisted: Unlisted = new Map();
  if (missing.length === 0) return unlisted;
  // An edit runs none of the manual's code, and the manual's faults are not its business.
  const withoutPlugins = features.map((feature) => ({ ...feature, plugins: undefined }));
  await withProject(withoutPlugins, dirname(file.origin.file), {}, async (project) => {
    const book = await loadBook({ ...project, settings: { ...project.settings, against: undefined } });
    if (!book) return;
    const named = nameBook(book, project);
    for (const id of missing) {
      const target = named.targets.named(id) ?? named.targets.named(to);
      // A slug that is gone cannot be told from a typo, so it counts as one only if its successor is a slug too.
      if (target && (target.naming === "slug" || isGeneratedId(id, named, project.settings)))
        unlisted.set(id, target.page);
    }
  });
  return unlisted;
}
