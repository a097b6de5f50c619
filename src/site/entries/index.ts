import type { LinkResolver } from "../../book/links.js";
import type { Book, OptionList, Section } from "../../book/model.js";
import type { Inputs } from "../../read/inputs.js";
import type { Option } from "../../read/options/list.js";
import { type OptionEntry, proseOf } from "../../tree/option-entry.js";
import { copyNodes } from "../../tree/walk.js";
import type { EntryPool } from "./pool.js";
import { entriesIn, type PreparedEntry } from "./prepare.js";

/** Every option of a book, written already or resolved and ready to be. */
export type Entries = Map<Option, PreparedEntry>;

/** Collects the prepared entries, reports their faults, and resolves those that refer to the book. */
export async function collectEntries(
  book: Book,
  links: LinkResolver,
  pool: EntryPool,
  inputs: Inputs,
  onProgress: (done: number) => void,
): Promise<Entries> {
  const entries: Entries = new Map();
  const { links: sourceLinks, manpageUrls, style } = pool.settings;
  const fingerprint = inputs.memory && JSON.stringify([sourceLinks, [...manpageUrls], style]);
  for (const { list, section } of book.lists) {
    const { file } = list;
    const batches = await inputs.recall(`entries ${file.source.key}`, [file, fingerprint], () =>
      pool.batchesOf(file, onProgress),
    );
    let index = 0;
    for (const batch of batches) {
      file.places.report(batch.faults, inputs.diagnostics);
      for (const entry of entriesIn(batch)) {
        const option = file.options[index++] as Option;
        entries.set(option, "html" in entry ? entry : resolved(entry, option, list, section, links));
      }
    }
  }
  pool.close();
  return entries;
}

function resolved(
  entry: OptionEntry,
  { key }: Option,
  { file }: OptionList,
  section: Section,
  links: LinkResolver,
): OptionEntry {
  const copy = { ...entry };
  const { origin, request } = file.source;
  for (const [field, original] of proseOf(entry)) {
    const blocks = copyNodes(original);
    copy[field] = blocks;
    const place = { section, file: origin.file, isInOption: true, idPrefix: request.idPrefix };
    links.resolve(blocks, { ...place, locate: (at) => file.places.locate({ key, field, at }) });
  }
  return copy;
}
