import type { Configuration } from "./config/configuration.js";
import type { Project } from "./config/project.js";
import { complaintsAbout } from "./config/schema.js";
import { confinementOf, loadSettings, type Settings } from "./config/settings.js";
import { attempt, type Diagnostics } from "./diagnostics/collector.js";
import { Files, type Host, newHost } from "./host/files.js";
import { type LeftOut, Publication } from "./host/publication.js";
import { optionsOf } from "./model/book.js";
import type { Manual } from "./model/manual.js";
import { filesOf, type Output } from "./outputs/output.js";
import { loadPlugins } from "./plugins/index.js";
import type { Publish } from "./publish/index.js";
import { placeRelease } from "./publish/releases/placement.js";
import { resolveBook } from "./resolve/index.js";
import { loadBook, type Source } from "./sources/index.js";

export interface Job {
  /** The kind of source, if the command knows it. */
  source?: Source;
  outputs: readonly Output[];
  publish: Publish;
}

export interface Totals {
  /** The kind of source, in words. */
  kind: string;
  pages: number;
  options: number;
  leftOut: LeftOut[];
}

/**
 * The pipeline. Each step returns a value, and reports its faults to the project. After an error, nothing is published.
 * remark plugins run as each text is read, and rehype plugins as each page is rendered. Undefined if there is no book.
 */
export async function runPipeline(project: Project, { source, outputs, publish }: Job): Promise<Totals | undefined> {
  const manual = await loadManual(project, source);
  if (!manual) return undefined;
  const files = filesOf(outputs, manual, project);
  await publish(files, project);
  const pages = files.filter(({ isPage }) => isPage).length;
  return { kind: manual.kind, pages, options: optionsOf(manual).length, leftOut: project.publication.leftOut() };
}

/** Its first two steps, for a command that makes no files. */
export async function loadManual(project: Project, source?: Source): Promise<Manual | undefined> {
  project.onProgress?.("reading");
  const book = await loadBook(project, source);
  project.onProgress?.("resolving links");
  return book && resolveBook(book, project);
}

export interface Outcome<T> {
  /** Absent if the work could not be done at all. */
  value?: T;
  settings?: Settings;
  diagnostics: Diagnostics;
}

/** Does some work on a source, with the settings that its docbuild.json and the flags give. It never throws. */
export async function withProject<T>(
  source: string,
  flags: Configuration,
  work: (project: Project) => Promise<T | undefined>,
  host: Host = newHost(),
): Promise<Outcome<T>> {
  const { diagnostics } = host;
  const settings = await attempt(diagnostics, async () => {
    for (const { message, hint } of complaintsAbout({ ...flags }))
      diagnostics.report("invalid-config", message, undefined, hint);
    const loaded = diagnostics.hasErrors ? undefined : await loadSettings(source, flags, host);
    return loaded && placeRelease(loaded);
  });
  return settings ? withSettings(settings, work, host) : { diagnostics };
}

/** The same, for a caller that has settings of its own. */
export async function withSettings<T>(
  settings: Settings,
  work: (project: Project) => Promise<T | undefined>,
  host: Host = newHost(),
): Promise<Outcome<T>> {
  const { diagnostics } = host;
  diagnostics.policy = { ...diagnostics.policy, ...settings };
  const value = await attempt(diagnostics, async () => {
    const files = new Files(host, confinementOf(settings));
    const publication = new Publication(settings, files, host);
    return work({ ...host, settings, files, publication, plugins: await loadPlugins(settings, host) });
  });
  if (value === undefined) diagnostics.withdrawLeniency();
  return { value, settings, diagnostics };
}
