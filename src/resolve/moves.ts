// The former addresses that a source knows of by itself, without a redirects file.

import { join, parse } from "node:path";
import { mapAt } from "../common/collections.js";
import { UniqueNames } from "../common/names.js";
import { isAbsoluteUrl, isHtmlName, isSitePath } from "../common/url.js";
import type { Project } from "../config/project.js";
import type { Book, Move } from "../model/book.js";
import { text } from "../model/nodes.js";
import type { Address } from "../model/resolution.js";
import type { Target, Targets } from "../model/targets.js";
import { slugOf } from "./local-ids.js";
import { addressText } from "./redirects/file.js";
import { firstSlugOf } from "./slugs.js";

const LONGEST_CHAIN = 20;

/** Of two that start at one address the first holds, and redirects.json comes before both. */
export function addMoves(book: Book, targets: Targets, { settings, files, diagnostics }: Project): void {
  const byStart = new Map(book.moves.toReversed().map((move) => [addressText(move.from), move]));
  const attached = new Set(book.attachments.map(({ path }) => path));
  const isUsersFile = (path: string): boolean =>
    attached.has(path) || (settings.static !== undefined && files.isFile(join(settings.static, path)));

  const find = ({ page, id }: Address, steps = 0): Target | undefined => {
    const section = book.pages.get(page);
    const live = id ? targets.at({ page, id }) : section && targets.of(section);
    if (live || steps > LONGEST_CHAIN) return live;
    const exact = byStart.get(addressText({ page, id }));
    const next = (exact ?? (section ? undefined : byStart.get(page)))?.to;
    return next && find(exact || !id ? next : { page: next.page, id }, steps + 1);
  };

  const addAnchor = (address: Address, target: Target): void => {
    const former = mapAt(targets.formerIds, address.page);
    if (!targets.at(address) && !targets.isFormer(address) && !former.has(address.id)) former.set(address.id, target);
  };

  /** Undefined if it leads out of the book. One that leads nowhere goes to the nearest page. */
  const destinationOf = ({ to, url = "", place }: Move): Target | undefined => {
    const exact = to && find(to);
    if (!to || exact) return exact;
    const page = find({ ...to, id: "" });
    const next = byStart.get(to.page);
    const isElsewhere = isAbsoluteUrl(url) || !isSitePath(to.page) || isUsersFile(to.page) || (next && !next.to);
    if (!page && isElsewhere) return undefined;
    const message = `the redirect to ${url} leads nowhere, so it goes to ${page?.page ?? "the front page"}`;
    diagnostics.report("dead-link", message, place, "name a place in the book, or give a whole URL");
    return page ?? targets.of(book.root);
  };

  for (const move of book.moves) {
    const { from, url, place } = move;
    const warn = (message: string, hint: string): void =>
      place && diagnostics.warn("redirect-invalid", message, place, hint);
    const target = destinationOf(move);
    const isLive = from.id ? targets.at(from) : book.pages.has(from.page) || isUsersFile(from.page);
    const isFirst = byStart.get(addressText(from)) === move && !targets.isFormer(from);
    if (isLive) warn(`${addressText(from)} is in the book, so it is not redirected`, "remove this redirect");
    else if (from.id && target) addAnchor(from, target);
    else if (from.id) warn("an anchor can be redirected only to a page of the book", "redirect its whole page");
    else if (isFirst && target) targets.movedPages.set(from.page, target);
    else if (isFirst && url) targets.departedPages.set(from.page, url);
    if (!from.id && !isHtmlName(from.page))
      warn(`no file can forward ${from.page}, so only hosts that read _redirects do`, "end it with .html or /");
    if (target && (isFirst || target.page === from.page))
      for (const [id, owner] of anchorsOf(move, target, book, targets)) addAnchor({ page: from.page, id }, owner);
  }
  // A page that is gone needs a stub, even if only its anchors are redirected.
  for (const { from } of book.moves) {
    const target = from.id && !book.pages.has(from.page) && targets.formerIds.get(from.page)?.get(from.id);
    if (target && !byStart.has(from.page) && !targets.movedPages.has(from.page))
      targets.movedPages.set(from.page, target);
  }
}

/** The anchors that were spelled otherwise on the former page. */
function anchorsOf({ anchors }: Move, { page }: Target, book: Book, targets: Targets): [string, Target][] {
  if (!anchors) return [];
  const names = new UniqueNames();
  const pages = anchors === "whole-book" ? [...book.pages.keys()] : [page];
  const owners = pages.flatMap((name) => [...(targets.pages.get(name)?.values() ?? [])]);
  return owners.flatMap((owner): [string, Target][] => {
    const heading = owner.kind === "section" ? owner.section : owner.node;
    if (heading?.type !== "section" && heading?.type !== "heading") return [];
    // A file without a heading was titled with its name.
    const firstSlug = heading.position ? firstSlugOf(heading) : slugOf([text(parse(owner.section.origin.file).name)]);
    const id = names.claim(anchors === "whole-book" || heading.id ? owner.id : firstSlug);
    return id === owner.id ? [] : [[id, owner]];
  });
}
