import { type AssembleOptions, assemble } from "./book/assemble.js";
import { nameTargets } from "./book/ids.js";
import { LinkResolver } from "./book/links.js";
import { readManpageUrls } from "./book/manpages.js";
import { Media } from "./book/media.js";
import type { Book } from "./book/model.js";
import type { Targets } from "./book/targets.js";
import type { Settings } from "./config/settings.js";
import type { Inputs } from "./read/inputs.js";
import { sourceLinksOf } from "./read/source-links.js";
import { formerAddressesIn, parseRedirects, type RedirectsFile } from "./redirects/file.js";
import type { Inventory } from "./redirects/inventory.js";
import { checkPublished, readExternals, readPublished } from "./redirects/published.js";
import { checkRedirects } from "./redirects/rules.js";
import { collectEntries, type Entries } from "./site/entries/index.js";
import { EntryPool } from "./site/entries/pool.js";
import { siteFiles } from "./site/files.js";
import { Forwarding } from "./site/forwarding.js";
import { paginate } from "./site/layout/paginate.js";
import type { Look, SiteFile, SitePlan } from "./site/look.js";

/** A book whose ids are all known. That is as far as a check of redirects needs to go. */
export interface NamedBook {
  book: Book;
  targets: Targets;
  redirects?: RedirectsFile;
  published?: Inventory;
}

export async function readBook(
  settings: Settings,
  inputs: Inputs,
  options?: AssembleOptions,
): Promise<NamedBook | undefined> {
  const book = await assemble(settings, inputs, options);
  if (!book) return undefined;
  const origin = settings.redirects === undefined ? undefined : inputs.text(settings.redirects);
  const redirects = origin && parseRedirects(origin, inputs.diagnostics);
  const targets = nameTargets(book, formerAddressesIn(redirects), settings, inputs.diagnostics);
  const published =
    settings.against === undefined ? undefined : readPublished(settings.against, book, settings, inputs);
  return { book, targets, redirects, published };
}

export function checkAddresses(
  { targets, redirects, published }: NamedBook,
  settings: Settings,
  { diagnostics }: Inputs,
): void {
  if (redirects) checkRedirects(redirects, targets, settings, diagnostics, published);
  if (published) checkPublished(published, targets, settings, diagnostics);
}

export interface Job extends Pick<AssembleOptions, "isBook"> {
  look: Look;
  /** Takes each file of the site. Without it, only faults are looked for. */
  onFile?(file: SiteFile): void | Promise<void>;
  /** Called once all files are out that need no option's text. */
  beforeOptions?(): Promise<void>;
  /** Told of each step. It may throw, to end the job. */
  onProgress?(step: string): void;
}

export interface Totals {
  pages: number;
  options: number;
}

/** The pipeline: read and assemble, resolve, paginate, write. What becomes of the files is up to the caller. */
export async function runPipeline(
  settings: Settings,
  inputs: Inputs,
  { look, isBook, onFile, beforeOptions, onProgress }: Job,
): Promise<Totals | undefined> {
  const manpageUrls = readManpageUrls(settings.manpageUrls, inputs);
  const pool = new EntryPool(
    { links: sourceLinksOf(settings), manpageUrls, style: onFile && look.style },
    settings.jobs,
  );
  try {
    onProgress?.("reading");
    const named = await readBook(settings, inputs, { isBook, onOptions: (source) => pool.start(source) });
    if (!named) return undefined;
    const { book, targets, published } = named;

    onProgress?.("resolving links");
    const media = new Media(inputs, look.mediaFolder);
    const links = new LinkResolver(
      { book, targets, externals: readExternals(settings, inputs), media, settings, inputs },
      manpageUrls,
    );
    links.resolveBook();
    checkAddresses(named, settings, inputs);

    const layouts: SitePlan["layouts"] = [paginate(book, targets, settings.layout === "single" ? "single" : "split")];
    if (settings.layout === "both") layouts.push(paginate(book, targets, "single", true));
    const plan = { settings, inputs, book, targets, layouts, forwarding: new Forwarding(targets, layouts, published) };

    const pages = layouts.reduce((sum, layout) => sum + layout.pages.length, 0);
    const entries = async (): Promise<Entries> => {
      await beforeOptions?.();
      return collectEntries(book, links, pool, inputs, (done) =>
        onProgress?.(`reading options: ${Math.round(100 * done)}%`),
      );
    };
    let count = 0;
    for await (const file of siteFiles(plan, look, media, entries)) {
      await onFile?.(file);
      if (onFile) onProgress?.(`writing pages: ${Math.min(++count, pages)} of ${pages}`);
    }
    return { pages, options: book.lists.reduce((sum, { list }) => sum + list.file.options.length, 0) };
  } finally {
    pool.close();
  }
}
