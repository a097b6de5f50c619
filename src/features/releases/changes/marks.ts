// "New in 1.1" and the like, on the entries of options and functions.
import { pageUrl } from "../../../core/common/url.js";
import type { Manual } from "../../../core/model/manual.js";
import { type Inline, phrase, text } from "../../../core/model/nodes.js";
import type { Entry, RemovedEntry, Snapshot } from "./model.js";

function marksOf({ since = {}, readOnly }: Entry): Inline[] {
  const marks = [
    ["newIn", since.added],
    ["typeChangedIn", since.type],
    ["defaultChangedIn", since.default],
    [readOnly ? "readOnlySince" : "writableSince", since.readOnly],
  ] as const;
  return marks.flatMap(([words, release]) => (release === undefined ? [] : [phrase(words, text(release))]));
}

/**
 * "Removed in 1.1", with a link to the last release that has the entry. Outside a site of releases there is no link.
 */
export function removalMarksOf({ page, id, removedIn, lastIn }: RemovedEntry, isRelease: boolean): Inline[] {
  const went = removedIn === undefined ? phrase("removed") : phrase("removedIn", text(removedIn));
  if (lastIn === undefined || !isRelease) return [went];
  const url = `../${pageUrl(`${lastIn}/${page}`, id)}`;
  return [went, { type: "link", url, children: [phrase("lastIn", text(lastIn))] }];
}

export function marksIn({ targets }: Manual, snapshot: Snapshot): Map<object, Inline[]> {
  const found = new Map<object, Inline[]>();
  const mark = (id: string, marks: Inline[]): void => {
    const container = targets.ids.get(id)?.container;
    if (container) found.set(container, marks);
  };
  for (const entry of [...snapshot.options, ...snapshot.functions]) if (entry.since) mark(entry.id, marksOf(entry));
  // A removed option may still be listed as retired, and then gets its mark there.
  for (const entry of snapshot.removed)
    if (targets.ids.get(entry.id)?.list?.isRetired)
      mark(entry.id, removalMarksOf(entry, snapshot.release !== undefined));
  return found;
}
