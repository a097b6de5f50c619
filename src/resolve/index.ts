import type { Project } from "../config/project.js";
import type { Book } from "../model/book.js";
import { wordsIn } from "../model/language.js";
import type { Inventory, Manual } from "../model/manual.js";
import { addHistory } from "./changes/history.js";
import { readPreviousBuild } from "./changes/previous-build.js";
import { resolveExcerpt } from "./excerpt.js";
import { nameTargets } from "./ids.js";
import { LinkResolver } from "./links.js";
import { readManpageUrls } from "./manpages.js";
import { Media } from "./media.js";
import { addMoves } from "./moves.js";
import { addressText, formerAddressesIn, parseRedirects, type RedirectsFile } from "./redirects/file.js";
import { checkPublished, readExternals, readPublished } from "./redirects/published.js";
import { checkRedirects } from "./redirects/rules.js";

/** A book whose ids are all known. That is as far as a check of redirects needs to go. */
export interface NamedBook extends Omit<Manual, "media"> {
  redirects?: RedirectsFile;
}

/** Gives out ids, points every link at its target, and checks that no published address dies. */
export function resolveBook(book: Book, project: Project): Manual {
  const { settings, diagnostics } = project;
  const manpageUrls = readManpageUrls(settings.manpageUrls, project);
  if (book.isExcerpt) return resolveExcerpt(book, manpageUrls, project);
  const named = nameBook(book, project);
  const media = new Media(book, project);
  new LinkResolver({ book: named, externals: readExternals(project), manpageUrls, media, project }).resolveAll();
  const { targets, resolution, redirects, published } = named;
  if (redirects) checkRedirects(redirects, named, settings, diagnostics);
  const previous = readPreviousBuild(project);
  const history = addHistory(named, previous?.snapshot, project);
  const check = (inventory: Inventory, against: string | undefined): void =>
    checkPublished(history?.unexplained(inventory) ?? inventory, targets, { ...settings, against }, diagnostics);
  if (published) check(published, settings.against);
  const own = previous && without(previous.inventory, published);
  if (own) check(own, settings.previousBuild);
  return {
    ...book,
    targets,
    resolution,
    published:
      published && own
        ? { pages: [...published.pages, ...own.pages], anchors: [...published.anchors, ...own.anchors] }
        : (published ?? own),
    snapshot: history?.snapshot,
    media: media.files,
  };
}

function without({ pages, anchors }: Inventory, other: Inventory | undefined): Inventory {
  const known = new Set(other?.anchors.map(addressText));
  return { pages, anchors: anchors.filter((anchor) => !known.has(addressText(anchor))) };
}

export function nameBook(book: Book, project: Project): NamedBook {
  const { settings, files, diagnostics } = project;
  const origin = settings.redirects === undefined ? undefined : files.text(settings.redirects);
  const redirects = origin && parseRedirects(origin, diagnostics);
  const names = nameTargets(
    book,
    formerAddressesIn(redirects),
    Boolean(settings.redirects),
    diagnostics,
    wordsIn(settings.language, settings.word),
    project.memory,
  );
  addMoves(book, names.targets, project);
  const published = settings.against === undefined ? undefined : readPublished(settings.against, book, project);
  return { ...book, ...names, redirects, published };
}

export function checkAddresses(book: NamedBook, { settings, diagnostics }: Project): void {
  if (book.redirects) checkRedirects(book.redirects, book, settings, diagnostics);
  if (book.published) checkPublished(book.published, book.targets, settings, diagnostics);
}
