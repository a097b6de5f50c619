import { shellWord } from "../common/strings.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import { addressText } from "../model/address.js";
import type { NamedBook } from "../model/manual.js";
import type { Target } from "../model/target.js";
import { placeOf } from "../model/target.js";
import type { Targets } from "../model/targets.js";
import type { Settings } from "../settings/settings.js";
import { editCommand } from "./commands.js";
import { impossibleStubs } from "./former-pages.js";
import { isGuarded } from "./inventory.js";
import type { RedirectEntry, RedirectsFile } from "./redirects-file.js";
import { type Successor, Successors } from "./successors.js";

/** How the book and its redirects file differ. */
export interface RedirectsSurvey {
  /** Ids that need a key. */
  unlisted: Target[];
  /** Keys whose first address is not the current one. */
  moved: { entry: RedirectEntry; target: Target }[];
  /** Keys that are no longer an id in the book. */
  vanished: { entry: RedirectEntry; successors: Successor[] }[];
}

export function surveyRedirects(
  { entries }: RedirectsFile,
  { targets, resolution, published }: NamedBook,
  settings: Settings,
): RedirectsSurvey {
  const byId = new Map(entries.toReversed().map((entry) => [entry.id, entry]));
  const formerAnchors = new Set(entries.flatMap(({ addresses }) => addresses.slice(1).map(({ id }) => id)));
  const guarded: Target[] = [];
  for (const onPage of targets.pages.values())
    for (const target of onPage.values())
      if (isGuarded(target, settings) && targets.named(target.id) === target) guarded.push(target);
  const successors = new Successors(guarded, [...byId.keys()].reverse(), resolution, published[0]?.inventory);
  const survey: RedirectsSurvey = {
    unlisted: guarded.filter(({ id }) => !byId.has(id) && !formerAnchors.has(id)),
    moved: [],
    vanished: [],
  };
  for (const entry of entries.filter((entry) => byId.get(entry.id) === entry)) {
    const target = targets.named(entry.id);
    const [current] = entry.addresses;
    if (!target) survey.vanished.push({ entry, successors: successors.of(entry.id, ({ id }) => !byId.has(id)) });
    else if (current?.page !== target.page || current.id !== target.id) survey.moved.push({ entry, target });
  }
  return survey;
}

/** Checks the redirects file against the book. Most violations come with the command that fixes them. */
export function checkRedirects(
  file: RedirectsFile,
  book: NamedBook,
  settings: Settings,
  diagnostics: Diagnostics,
): void {
  const { origin } = file;
  const command = (edit: string, ...words: string[]): string => editCommand(origin.file, edit, ...words);
  const { unlisted, moved, vanished } = surveyRedirects(file, book, settings);
  const keys = new Set(file.entries.map(({ id }) => id));
  const handOver = (id: string, successor: string): string =>
    command(keys.has(successor) ? "remove-and-redirect" : "rename-identifier", id, successor);
  const formerIds = new Map(
    vanished.flatMap(({ entry, successors }) => successors.map(({ target }) => [target, entry.id] as const)),
  );
  for (const target of unlisted) {
    const formerId = formerIds.get(target);
    const renamed =
      formerId === undefined
        ? ""
        : `if it was "${formerId}" before: ${command("rename-identifier", formerId, target.id)}\nif it is new, `;
    const message = `the id "${target.id}" has no entry in ${displayPath(origin.file)}`;
    diagnostics.report(
      "redirect-missing",
      message,
      placeOf(target),
      `${renamed}run: ${command("add-content", target.id, target.page)}`,
    );
  }
  for (const { entry, target } of moved) {
    const message = `the first address of "${entry.id}" must be its current one, ${addressText(target)}`;
    const place = origin.locate(entry.addresses[0]?.at ?? entry.keyAt);
    diagnostics.report("redirect-outdated", message, place, `run: ${command("move-content", entry.id, target.page)}`);
  }
  for (const { entry, successors } of vanished) {
    const likely = successors.map(
      ({ target, reasons }) => `run: ${handOver(entry.id, target.id)}  # ${reasons.join(", ")}`,
    );
    const otherwise = `${likely.length > 0 ? "or " : ""}send its links elsewhere: ${command("remove-and-redirect", entry.id, "TARGET-ID")}`;
    const message = `nothing has the id "${entry.id}" any more, so links to it would die`;
    diagnostics.report("redirect-orphan", message, origin.locate(entry.keyAt), [...likely, otherwise].join("\n"));
  }
  checkKeys(file, settings, diagnostics);
  checkFormerAddresses(file, book.targets, diagnostics);
}

function checkKeys({ origin, entries }: RedirectsFile, { source }: Settings, diagnostics: Diagnostics): void {
  const seen = new Map<string, RedirectEntry>();
  for (const entry of entries) {
    const first = seen.get(entry.id) ?? entry;
    seen.set(entry.id, first);
    if (first === entry) continue;
    const message = `the key "${entry.id}" is also on line ${origin.locate(first.keyAt).line}, and one of its lists would be lost`;
    const hint = `run: docbuild redirects sync ${shellWord(displayPath(source))} --redirects ${shellWord(displayPath(origin.file))}`;
    diagnostics.report("redirect-duplicate-key", message, origin.locate(entry.keyAt), hint);
  }
}

function checkFormerAddresses({ origin, entries }: RedirectsFile, targets: Targets, diagnostics: Diagnostics): void {
  const keys = new Set(entries.map(({ id }) => id));
  const owners = new Map<string, string>();
  const impossible = impossibleStubs(targets);
  for (const { id, addresses } of entries) {
    for (const address of addresses.slice(1)) {
      if (impossible.has(address.page)) {
        const message = `no file can forward ${address.text}: ${impossible.get(address.page)}`;
        diagnostics.report(
          "redirect-invalid",
          message,
          origin.locate(address.at),
          "correct this address, or remove it",
        );
      }
      const drop = (): string => editCommand(origin.file, "drop-address", id, address.text);
      const owner = owners.get(addressText(address)) ?? id;
      owners.set(addressText(address), owner);
      if (owner !== id) {
        const message = `${address.text} is a former address of both "${owner}" and "${id}"`;
        diagnostics.report(
          "redirect-ambiguous",
          message,
          origin.locate(address.at),
          `to leave it with "${owner}", run: ${drop()}`,
        );
      }
      if (targets.at(address)) {
        const message = `${address.text} is listed as a former address of "${id}", but that page has the id "${address.id}" today`;
        const mend = keys.has(address.id) ? drop() : editCommand(origin.file, "add-content", address.id, address.page);
        diagnostics.report(
          "redirect-shadowed",
          message,
          origin.locate(address.at),
          `rename that id, or let it keep the address: ${mend}`,
        );
      }
    }
  }
}
