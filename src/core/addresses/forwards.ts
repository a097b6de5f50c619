// Resolves former addresses to targets: first those from redirects.json and the source, then those of earlier sites.

import { join } from "node:path";
import { groupBy } from "../common/collections.js";
import { isAbsoluteUrl, isHtmlName, isSitePath } from "../common/url.js";
import type { Address, Forward, Inventory } from "../model/address.js";
import { addressText } from "../model/address.js";
import { shownOptionsOf } from "../model/book.js";
import type { NamedBook } from "../model/manual.js";
import { AS_WRITTEN } from "../model/resolution.js";
import type { Target } from "../model/target.js";
import { lineOf } from "../model/text.js";
import type { Project } from "../settings/project.js";

const LONGEST_CHAIN = 20;

export function resolveForwards(book: NamedBook, project: Project): void {
  const { forwards, published, targets } = book;
  const written = new WrittenForwards(book, project);
  for (const forward of forwards) {
    const { from, to, kind, place } = forward;
    if (kind === "recorded") targets.addForward({ from, kind, target: targets.named(to?.id) });
    else if (place) written.add(forward);
    else {
      const target = to && (to.id ? targets.follow(to) : startOf(to.page, book));
      const isLive = from.id
        ? (targets.at(from) ?? targets.ids.has(from.id))
        : book.pages.has(from.page) || written.isUsersFile(from.page);
      if (target && !isLive) targets.addForward({ from, kind, target });
    }
  }
  forwardOptionSlugs(book);
  for (const { inventory } of published) forwardPublished(inventory, book);
  // A page that is gone needs a stub, even if only its anchors are redirected.
  for (const { from, kind, target } of [...targets.forwards])
    if (!book.pages.has(from.page)) targets.addForward({ from: { page: from.page, id: "" }, kind, target });
}

/** Forwards the ids that the options had as headings, on the page that another tool made of their CommonMark. */
function forwardOptionSlugs({ optionSlugs, lists, targets }: NamedBook): void {
  if (!optionSlugs) return;
  const current = lists.filter(({ list }) => !list.isRetired);
  for (const [page, placed] of groupBy(current, ({ section }) => section.page)) {
    const options = placed.flatMap(({ list }) => shownOptionsOf(list));
    const taken = new Set(targets.pages.get(page)?.keys());
    // The published names may have lacked the prefix that the list gives them now.
    const unprefixed = placed.flatMap(({ list }) =>
      shownOptionsOf(list).map(({ name }) => (list.namePrefix ? name.slice(list.namePrefix.length + 1) : name)),
    );
    for (const names of [options.map(({ name }) => name), unprefixed])
      for (const slugs of optionSlugs(names, taken))
        for (const [index, option] of options.entries()) {
          const [from, target] = [
            { page, id: slugs[index] ?? "" },
            targets.ids.get((option.original?.option ?? option).id),
          ];
          if (from.id && target && !targets.at(from)) targets.addForward({ from, kind: "declared", target });
        }
  }
}

function startOf(page: string, { pages, targets }: NamedBook): Target | undefined {
  const section = pages.get(page);
  return section && targets.of(section);
}

/** The forwards that an author wrote for another tool. They may form chains, leave the site, or be wrong. */
class WrittenForwards {
  readonly #byStart: Map<string, Forward>;
  readonly #attached: ReadonlySet<string>;

  constructor(
    private readonly book: NamedBook,
    private readonly project: Project,
  ) {
    const declared = book.forwards.filter(({ kind, from, place }) => kind === "declared" && (place || !from.id));
    this.#byStart = new Map(declared.toReversed().map((forward) => [addressText(forward.from), forward]));
    this.#attached = new Set(book.attachments.map(({ path }) => path));
  }

  isUsersFile(path: string): boolean {
    const { settings, files } = this.project;
    return this.#attached.has(path) || (settings.static !== undefined && files.isFile(join(settings.static, path)));
  }

  add(forward: Forward): void {
    const { from, kind, url, place } = forward;
    const { targets, pages } = this.book;
    const warn = (message: string, hint: string): void =>
      this.project.diagnostics.warn("redirect-invalid", message, place, hint);
    const target = this.#destinationOf(forward);
    const isLive = from.id ? targets.at(from) : pages.has(from.page) || this.isUsersFile(from.page);
    if (isLive) warn(`${addressText(from)} is in the book, so it is not redirected`, "remove this redirect");
    else if (target) targets.addForward({ from, kind, target });
    else if (from.id) warn("an anchor can be redirected only to a page of the book", "redirect its whole page");
    else targets.addForward({ from, kind, url });
    if (!from.id && !isHtmlName(from.page))
      warn(`no file can forward ${from.page}, so only hosts that read _redirects do`, "end it with .html or /");
  }

  /** A forward's target, or undefined if it leaves the book. A dead one falls back on its page or the front page. */
  #destinationOf({ to, url = "", place }: Forward): Target | undefined {
    const exact = to && this.#find(to);
    if (!to || exact) return exact;
    const page = this.#find({ ...to, id: "" });
    const next = this.#byStart.get(to.page);
    const isElsewhere = isAbsoluteUrl(url) || !isSitePath(to.page) || this.isUsersFile(to.page) || (next && !next.to);
    if (!page && isElsewhere) return undefined;
    const message = `the redirect to ${url || addressText(to)} leads nowhere, so it goes to ${page?.page ?? "the front page"}`;
    this.project.diagnostics.report("dead-link", message, place, "name a place in the book, or give a whole URL");
    return page ?? this.book.targets.of(this.book.root);
  }

  #find({ page, id }: Address, steps = 0): Target | undefined {
    const live = id ? this.book.targets.at({ page, id }) : startOf(page, this.book);
    if (live || steps > LONGEST_CHAIN) return live;
    const exact = this.#byStart.get(addressText({ page, id }));
    const next = (exact ?? (this.book.pages.has(page) ? undefined : this.#byStart.get(page)))?.to;
    return next && this.#find(exact || !id ? next : { page: next.page, id }, steps + 1);
  }
}

/** Forwards an earlier site's addresses. A generated id that is gone leads to the target with the same text. */
function forwardPublished({ pages, anchors }: Inventory, book: NamedBook): void {
  const { targets } = book;
  const byText = new TargetsByText(book);
  const add = (from: Address, target: Target | undefined): void =>
    targets.addForward({ from: { page: from.page, id: from.id }, kind: "published", target });

  // A page that was renamed is found by its title, since its first id may be one that other pages have too.
  const gone = pages.filter(({ name }) => !book.pages.has(name));
  const starts = new Set(gone.flatMap(({ name, start }) => (start?.page === name ? addressText(start) : [])));
  const titles = new Map(
    starts.size > 0
      ? anchors.filter((anchor) => starts.has(addressText(anchor))).map(({ page, title }) => [page, title])
      : [],
  );
  for (const { name, start } of gone) {
    const isAuthored = start && (targets.ids.has(start.id) || targets.isRecorded(start));
    const renamed = isAuthored ? undefined : byText.pageCalled(titles.get(name));
    if (renamed) add({ page: name, id: "" }, renamed);
  }

  const pageOf = (page: string): Target | undefined => startOf(page, book) ?? targets.follow({ page, id: "" });
  const unowned = anchors.filter(
    (anchor) => (anchor.generated || anchor.isForeign) && !targets.at(anchor) && !targets.forwardAt(anchor),
  );
  for (const anchor of unowned.filter(({ kind }) => kind !== "former")) {
    const found = targets.follow(anchor);
    const page = pageOf(anchor.page)?.page;
    // The same slug on another page may be an unrelated heading.
    const isSure = found && (found.naming !== "slug" || found.page === page);
    const namesake = isSure ? undefined : byText.on(page, anchor.title ?? anchor.label);
    if (namesake) add(anchor, namesake);
  }
  for (const { name, start } of gone) add({ page: name, id: "" }, start && targets.follow(start));
  for (const anchor of unowned.filter(({ kind }) => kind === "former")) {
    if (targets.ids.has(anchor.id) || targets.forwardAt({ page: anchor.page, id: "" })?.url) continue;
    add(
      anchor,
      (anchor.to && targets.follow(anchor.to)) ??
        targets.follow(anchor) ??
        pageOf(anchor.page) ??
        targets.of(book.root),
    );
  }
}

/** Tools differ in typography and spacing, so only letters and digits are compared. */
const keyOf = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/** Finds the one heading or option that has a text. */
class TargetsByText {
  readonly #onPage = new Map<string, Map<string, Target[]>>();
  #pages?: Map<string, Target[]>;

  constructor(private readonly book: NamedBook) {}

  on(page: string | undefined, text: string | undefined): Target | undefined {
    if (page === undefined || !text) return undefined;
    if (!this.#onPage.has(page)) this.#onPage.set(page, this.#index(this.book.targets.on(page)));
    return only(this.#onPage.get(page), text);
  }

  pageCalled(title: string | undefined): Target | undefined {
    if (!title) return undefined;
    const { pages, targets } = this.book;
    this.#pages ??= this.#index(Array.from(pages.values(), (section) => targets.of(section)));
    return only(this.#pages, title);
  }

  #index(targets: Iterable<Target>): Map<string, Target[]> {
    return groupBy(targets, ({ kind, node, section, option }) => {
      if (kind === "option") return keyOf(option?.name ?? "");
      const title =
        kind === "section" || kind === "function" ? section.title : node?.type === "heading" ? node.children : [];
      return keyOf(lineOf(title, AS_WRITTEN));
    });
  }
}

function only(index: Map<string, Target[]> | undefined, text: string): Target | undefined {
  const [found, second] = (keyOf(text) && index?.get(keyOf(text))) || [];
  return second ? undefined : found;
}
