import { createHash } from "node:crypto";
import { shardOf } from "../../../core/addresses/protocol.js";
import { groupBy } from "../../../core/common/collections.js";
import { collapseSpace } from "../../../core/common/strings.js";
import type { Inventory } from "../../../core/model/address.js";
import { type Book, FUNCTION_PREFIX, isFunction } from "../../../core/model/book.js";
import { type DefaultDigest, type Option, textOfField } from "../../../core/model/option.js";
import { idFromName } from "../../../core/model/option-id.js";
import { AS_WRITTEN } from "../../../core/model/resolution.js";
import { signatureOf, titleOf } from "../../../core/model/sections.js";
import type { Entry, EntryKind, Snapshot } from "./model.js";

const fingerprintOf = (description: string): string | undefined =>
  description ? shardOf(description.trim(), 2 ** 24).toString(36) : undefined;

const defaultOf = ({ default: value, fields }: Option): string | undefined =>
  typeof value === "object" ? collapseSpace(textOfField(fields.default)) : value;

/** A hidden value gets only 16 bits, so that many values fit them, and the name, so that equal values do not show. */
function defaultHashOf({ name, fields }: Option): string | undefined {
  const digest = fields.defaultDigest as DefaultDigest | undefined;
  if (!digest) return undefined;
  return createHash("sha256")
    .update(`${name}\0${digest.hash}`)
    .digest("hex")
    .slice(0, digest.isHidden ? 4 : 10);
}

/** A book's current options and functions. It works before ids and links are resolved, and parses no description. */
export function snapshotOf(book: Book): Snapshot {
  const { options, functions } = entriesOf(book);
  return { options: [...options], functions: [...functions], removed: [], ...namesWithoutEntriesIn(book) };
}

/** What a book knows of options and functions that have no entry. */
export function namesWithoutEntriesIn({ lists, sections }: Book): Pick<Snapshot, "retiredIds" | "undocumented"> {
  const ids = lists.flatMap(({ list }) => (list.isRetired ? list.options.map(({ id }) => id) : []));
  const names = sections
    .flatMap(({ undocumented }) => undocumented?.flatMap((find) => find()) ?? [])
    .map(({ name }) => name);
  return { retiredIds: ids.length > 0 ? ids : undefined, undocumented: names.length > 0 ? names : undefined };
}

/** Like `snapshotOf`, but yields the options lazily, to save memory. */
export function entriesOf(book: Book): Record<EntryKind, Iterable<Entry>> {
  const redirected = groupBy(
    book.forwards.filter(({ kind }) => kind === "recorded"),
    ({ to }) => to?.id,
  );
  const formerIdsOf = (id: string, idPrefix: string, names?: string[]): string[] | undefined => {
    if (!names && !redirected.has(id)) return undefined;
    const ids = [
      ...(names ?? []).map((name) => idFromName(idPrefix + name)),
      ...(redirected.get(id) ?? []).map(({ from }) => from.id),
    ].filter((former) => former && former !== id);
    return ids.length > 0 ? [...new Set(ids)] : undefined;
  };
  function* options(): Iterable<Entry> {
    for (const { list, section } of book.lists) {
      const { idPrefix } = list;
      for (const option of list.isRetired ? [] : list.options) {
        yield {
          name: option.name,
          id: option.id,
          page: section.page,
          idPrefix,
          type: option.type,
          default: defaultOf(option),
          defaultHash: defaultHashOf(option),
          readOnly: option.isReadOnly,
          fingerprint: fingerprintOf(textOfField(option.fields.description)),
          formerIds: formerIdsOf(option.id, idPrefix, option.formerNames),
        };
      }
    }
  }
  const functions = book.sections.filter(isFunction).map((section): Entry => {
    const { id = "", page } = section;
    const [name, type] = [titleOf(section, AS_WRITTEN), signatureOf(section, AS_WRITTEN) || undefined];
    return { name, id, page, idPrefix: FUNCTION_PREFIX, type, formerIds: formerIdsOf(id, FUNCTION_PREFIX) };
  });
  return { options: options(), functions };
}

/**
 * A snapshot of only names, from a site's inventory. For another tool's site, `today` tells which ids are options or
 * functions.
 */
export function snapshotOfInventory({ anchors }: Inventory, today?: Snapshot): Snapshot {
  const snapshot: Snapshot = { options: [], functions: [], removed: [], hasOnlyNames: true };
  const isForeign = anchors.every((anchor) => anchor.isForeign);
  const known = isForeign && today ? [...today.options, ...today.functions] : [];
  const names = new Map(known.map(({ id, name }) => [id, name]));
  const prefixes = [...new Set(known.map(({ idPrefix }) => idPrefix))].filter(Boolean);
  for (const { page, id, kind, label, title } of anchors) {
    const foreignPrefix = prefixes.find((prefix) => id.startsWith(prefix));
    const name = (isForeign ? undefined : (title ?? label)) ?? names.get(id) ?? id.slice(foreignPrefix?.length);
    // In nixdoc's Markdown, a function is an ordinary section with a `function-library-` id and a title without spaces.
    const isNixdoc =
      (kind === "section" || foreignPrefix === FUNCTION_PREFIX) &&
      /^function-library-(?!example-)(?!.*--)/.test(id) &&
      !name.includes(" ");
    if (kind === "function" || isNixdoc) snapshot.functions.push({ name, id, page, idPrefix: FUNCTION_PREFIX });
    else if (kind === "option" || (foreignPrefix && foreignPrefix !== FUNCTION_PREFIX)) {
      const idPrefix = id.slice(0, Math.max(0, id.lastIndexOf(idFromName(name))));
      snapshot.options.push({ name, id, page, idPrefix });
    }
  }
  return snapshot;
}
