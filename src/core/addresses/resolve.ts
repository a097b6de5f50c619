import type { Book } from "../model/book.js";
import type { Manual, NamedBook } from "../model/manual.js";
import type { Project } from "../settings/project.js";
import { resolveExcerpt } from "./excerpt.js";
import { readExternals } from "./externals.js";
import { resolveForwards } from "./forwards.js";
import { nameTargets } from "./ids.js";
import { LinkResolver } from "./links.js";
import { readManpageUrls } from "./manpages.js";
import { Media } from "./media.js";
import { checkPublished, readPublished } from "./published.js";
import { forwardsIn, parseRedirects } from "./redirects-file.js";
import { checkRedirects } from "./rules.js";

/** Adds the former addresses that settings name: those of redirects.json, and those of the site in `against`. */
export async function withFormerAddresses(book: Book, project: Project): Promise<Book> {
  if (book.isExcerpt) return book;
  const { settings, files, diagnostics } = project;
  const { against: path } = settings;
  const origin = settings.redirects === undefined ? undefined : files.text(settings.redirects);
  const redirects = origin && parseRedirects(origin, diagnostics);
  const inventory = path === undefined ? undefined : await readPublished(path, book, project);
  return {
    ...book,
    redirects,
    forwards: [...(redirects ? forwardsIn(redirects) : []), ...book.forwards],
    published: path !== undefined && inventory ? [{ path, inventory }] : [],
  };
}

/** Assigns ids, resolves links, and checks that no published address is lost. Links may also name `sitePaths`. */
export function resolveBook(book: Book, project: Project, sitePaths: ReadonlySet<string>): Manual {
  const manpageUrls = readManpageUrls(project.settings.manpageUrls, project);
  if (book.isExcerpt) return resolveExcerpt(book, manpageUrls, project);

  const named = nameBook(book, project);
  const media = new Media(book, project);
  const externals = readExternals(project);
  const code = new LinkResolver({ book: named, externals, manpageUrls, media, sitePaths, project }).resolveAll();
  checkAddresses(named, project);
  return { ...named, media: media.files, externals, code };
}

export function nameBook(book: Book, project: Project): NamedBook {
  const named = nameTargets(book, project);
  resolveForwards(named, project);
  return named;
}

export function checkAddresses(book: NamedBook, { settings, diagnostics }: Project): void {
  if (book.redirects) checkRedirects(book.redirects, book, settings, diagnostics);
  for (const site of book.published) checkPublished(site, book.targets, settings, diagnostics);
}
