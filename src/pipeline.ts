// source ─load─▶ Book ─prepare─▶ Book ─resolve─▶ Manual ─annotate─▶ Manual ─output─▶ files ─publish─▶ disk
// Each step returns a value, changes none that it was given, and reports its faults to the project.

import { resolve } from "node:path";
import { resolveBook, withFormerAddresses } from "./core/addresses/resolve.js";
import type { Source } from "./core/book/assembler.js";
import { readSource } from "./core/book/load.js";
import type { Diagnostics } from "./core/diagnostics/collector.js";
import { attempt } from "./core/diagnostics/collector.js";
import { Confinement } from "./core/host/confinement.js";
import type { Host } from "./core/host/files.js";
import { Files, newHost } from "./core/host/files.js";
import type { LeftOut } from "./core/host/publication.js";
import { Publication } from "./core/host/publication.js";
import type { Book } from "./core/model/book.js";
import { optionsOf } from "./core/model/book.js";
import type { Manual } from "./core/model/manual.js";
import type { Plugins } from "./core/model/plugins.js";
import type { Destination, Publish } from "./core/publish/destinations.js";
import { toFolderDryRun, toNowhere } from "./core/publish/destinations.js";
import type { Configuration } from "./core/settings/catalogue.js";
import { complaintsAbout } from "./core/settings/schema.js";
import type { Settings } from "./core/settings/settings.js";
import { confinementOf, loadSettings } from "./core/settings/settings.js";
import { siteFiles, sitePaths } from "./core/site/files.js";
import type { Output } from "./core/site/output.js";
import { withoutClashes } from "./core/site/output.js";
import { checkRuleCount } from "./core/site/pages/forwarding.js";
import type { Context, Feature } from "./feature.js";
import { catalogueOf } from "./feature.js";

export interface Job {
  /** The kind of source, if the command knows it. */
  source?: Source;
  /** By default, the site. */
  output?: Output;
  publish: Publish;
}

export interface Totals {
  /** The kind of source, in words. */
  kind: string;
  summary: string[];
  pages: number;
  options: number;
  leftOut: LeftOut[];
}

/** Runs every step. After an error, nothing is published. Undefined if there is no book. */
export async function runPipeline(context: Context, { source, output, publish }: Job): Promise<Totals | undefined> {
  const manual = await loadManual(context, source);
  if (!manual) return undefined;
  const made = await (output ? output(manual, context) : siteFiles(manual, context, context.features));
  const files = withoutClashes(made, context);
  // With releases, hosts read the root's file, which is checked when it is made.
  if (!context.settings.outerSite) checkRuleCount(files, context.diagnostics);
  await publish(files, context);
  const pages = files.filter(({ isPage }) => isPage).length;
  const { kind, summary } = manual;
  return { kind, summary, pages, options: optionsOf(manual).length, leftOut: context.publication.leftOut() };
}

/** The steps up to the annotated manual, for a command that makes no files. */
export async function loadManual(context: Context, source?: Source): Promise<Manual | undefined> {
  let manual = await resolveSource(context, source);
  for (const { annotate } of context.features)
    if (manual && annotate) manual = { ...manual, resolution: manual.resolution.with(await annotate(manual, context)) };
  return manual;
}

/** Load, prepare and resolve. */
export async function resolveSource(context: Context, source?: Source): Promise<Manual | undefined> {
  const { features, settings, onProgress } = context;
  onProgress?.("reading");
  const book = await prepareBook(context, source);
  onProgress?.("resolving links");
  return book && resolveBook(book, context, sitePaths(settings, features));
}

/** Load and prepare. */
export async function prepareBook(context: Context, source?: Source): Promise<Book | undefined> {
  let book = await loadBook(context, source);
  for (const { prepare } of context.features) if (book && prepare) book = await prepare(book, context);
  return book;
}

/** The source as one outline, with its former addresses. */
export async function loadBook(context: Context, source?: Source): Promise<Book | undefined> {
  const book = await readSource(context, context.features, source);
  return book && withFormerAddresses(book, context);
}

/** How a site gets into the output folder. It throws at once if that folder cannot be the output. */
export async function destinationOf({ features, settings }: Context): Promise<Destination> {
  const destinations = await Promise.all(features.map(({ destination }) => destination?.(settings)));
  return Object.assign({}, ...destinations);
}

/** The last step of a check, which refuses the output folder where a build would. */
export async function checkOnly(context: Context): Promise<Publish> {
  return context.settings.output === undefined
    ? toNowhere
    : toFolderDryRun(context.settings, await destinationOf(context));
}

export interface Outcome<T> {
  /** Absent if the work could not be done at all. */
  value?: T;
  settings?: Settings;
  diagnostics: Diagnostics;
}

type Work<T> = (context: Context) => Promise<T | undefined>;

/** Does some work on a source, with the settings that its docbuild.json and the flags give. It never throws. */
export async function withProject<T>(
  features: readonly Feature[],
  source: string,
  flags: Configuration,
  work: Work<T>,
  host: Host = newHost(),
): Promise<Outcome<T>> {
  const { diagnostics } = host;
  const settings = await attempt(diagnostics, async () => {
    const catalogue = catalogueOf(features);
    for (const { message, hint } of complaintsAbout({ ...flags }, catalogue))
      diagnostics.report("invalid-config", message, undefined, hint);
    if (diagnostics.hasErrors) return undefined;
    const files = new Files(host, flags.confine ? new Confinement(resolve(flags.confine)) : undefined);
    let settings = loadSettings(source, flags, catalogue, files, host);
    for (const { configure } of features)
      if (settings && configure) settings = await configure(settings, files, host, features);
    return diagnostics.hasErrors ? undefined : settings;
  });
  return settings ? withSettings(features, settings, work, host) : { diagnostics };
}

/** The same, for a caller that has settings of its own. */
export async function withSettings<T>(
  features: readonly Feature[],
  settings: Settings,
  work: Work<T>,
  host: Host = newHost(),
): Promise<Outcome<T>> {
  const { diagnostics } = host;
  diagnostics.policy = { ...diagnostics.policy, ...settings };
  const value = await attempt(diagnostics, async () => {
    const files = new Files(host, confinementOf(settings, catalogueOf(features)));
    const publication = new Publication(settings, files, host);
    const plugins: Plugins = {};
    for (const feature of features) Object.assign(plugins, await feature.plugins?.(settings, host));
    return work({ ...host, features, settings, files, publication, plugins });
  });
  if (value === undefined) diagnostics.withdrawLeniency();
  return { value, settings, diagnostics };
}
