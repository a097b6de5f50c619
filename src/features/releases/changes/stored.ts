// reference.json, in which a site keeps its snapshot.

import * as v from "valibot";
import { isRecord } from "../../../core/common/collections.js";
import { parseJson } from "../../../core/common/json.js";
import { openObject, StringTable } from "../../../core/common/json-pieces.js";
import { memoize } from "../../../core/common/memoize.js";
import { laterVersionOf } from "../../../core/host/stored-json.js";
import { idFromName } from "../../../core/model/option-id.js";
import type { Project } from "../../../core/settings/project.js";
import type { Entry, EntryKind, ReleaseSnapshot } from "./model.js";

const VERSION = 1;

const words = v.optional(v.string());
const formerIds = v.optional(v.array(v.string()));

const Rare = v.object({
  id: words,
  defaultHash: words,
  readOnly: v.optional(v.boolean()),
  formerIds,
  since: v.optional(v.object({ added: words, type: words, default: words, readOnly: words })),
});

const Row = v.tuple([v.string(), v.nullable(v.number()), v.nullable(v.string()), v.string(), v.optional(Rare)]);
type Row = v.InferOutput<typeof Row>;

const Lists = v.array(v.object({ page: v.string(), idPrefix: v.string(), entries: v.array(Row) }));
type Lists = v.InferOutput<typeof Lists>;

const Stored = v.object({
  version: v.literal(VERSION),
  release: words,
  changesPage: words,
  retiredIds: v.optional(v.array(v.string())),
  undocumented: v.optional(v.array(v.string())),
  types: v.array(v.string()),
  options: Lists,
  functions: Lists,
  removed: v.array(
    v.object({
      name: v.string(),
      page: v.string(),
      id: v.string(),
      removedIn: words,
      lastIn: words,
      successor: words,
      formerIds,
    }),
  ),
  baseline: v.optional(
    v.object({
      release: words,
      hasOnlyNames: v.optional(v.boolean()),
      changedIds: v.array(v.string()),
      options: Lists,
      functions: Lists,
    }),
  ),
});

/** Prints reference.json in pieces. The table of types comes last, since printing the rows fills it. */
export function* printSnapshot(
  snapshot: Omit<ReleaseSnapshot, EntryKind> & Record<EntryKind, Iterable<Entry>>,
): Iterable<string> {
  const { release, changesPage, options, functions, removed, retiredIds, undocumented, baseline } = snapshot;
  const types = new StringTable();
  yield `${openObject({ version: VERSION, release, changesPage, removed, retiredIds, undocumented })},`;
  yield* printEntries({ options, functions }, types);
  if (baseline) {
    const { release, hasOnlyNames, changedIds } = baseline;
    yield `,"baseline":${openObject({ release, hasOnlyNames, changedIds })},`;
    yield* printEntries(baseline, types);
    yield "}";
  }
  yield `,"types":${JSON.stringify(types.values())}}\n`;
}

function* printEntries(
  { options, functions }: Record<EntryKind, Iterable<Entry>>,
  types: StringTable,
): Iterable<string> {
  yield `"options":${JSON.stringify(listsOf(options, types))}`;
  yield `,"functions":${JSON.stringify(listsOf(functions, types))}`;
}

/** Groups consecutive entries with the same page and id prefix into a list. */
function listsOf(entries: Iterable<Entry>, types: StringTable): object[] {
  const lists: { page: string; idPrefix: string; entries: unknown[] }[] = [];
  for (const entry of entries) {
    const { page, idPrefix } = entry;
    const last = lists.at(-1);
    if (page === last?.page && idPrefix === last.idPrefix) last.entries.push(rowOf(entry, types));
    else lists.push({ page, idPrefix, entries: [rowOf(entry, types)] });
  }
  return lists;
}

function rowOf(entry: Entry, types: StringTable): unknown[] {
  const { name, type, idPrefix, formerIds, since, defaultHash } = entry;
  const row = [name, type === undefined ? null : types.indexOf(type), entry.default ?? null, entry.fingerprint ?? ""];
  const id = entry.id === idFromName(idPrefix + name) ? undefined : entry.id;
  const readOnly = entry.readOnly || undefined;
  return id || readOnly || formerIds || since || defaultHash
    ? [...row, { id, readOnly, formerIds, since, defaultHash }]
    : row;
}

const snapshotIn = memoize((json: object): ReleaseSnapshot | undefined =>
  v.is(Stored, json) ? unpacked(json) : undefined,
);

export function readSnapshot(file: string, { files, diagnostics }: Project): ReleaseSnapshot | undefined {
  const origin = files.text(file);
  if (!origin) return undefined;
  const json = parseJson(origin, diagnostics);
  if (json === undefined) return undefined;
  const snapshot = isRecord(json) && snapshotIn(json);
  if (snapshot) return snapshot;
  const later = laterVersionOf(json, VERSION);
  const message = later
    ? `this file has version ${later}, from a later docbuild`
    : "this file is damaged, or is not docbuild's record of a site's options and functions";
  const hint = later ? "upgrade docbuild" : "build that site again, or remove the file to compare only names";
  diagnostics.report("invalid-inventory", message, { file }, hint);
  return undefined;
}

function unpacked({
  release,
  changesPage,
  types,
  options,
  functions,
  removed,
  retiredIds,
  undocumented,
  baseline,
}: v.InferOutput<typeof Stored>): ReleaseSnapshot {
  const entriesIn = (lists: Lists): Entry[] =>
    lists.flatMap(({ page, idPrefix, entries }) =>
      entries.map(([name, type, value, fingerprint, rare]: Row) => ({
        name,
        id: rare?.id ?? idFromName(idPrefix + name),
        page,
        idPrefix,
        type: type === null ? undefined : types[type],
        default: value ?? undefined,
        defaultHash: rare?.defaultHash,
        readOnly: rare?.readOnly ?? false,
        fingerprint: fingerprint || undefined,
        formerIds: rare?.formerIds,
        since: rare?.since,
      })),
    );
  return {
    release,
    changesPage,
    options: entriesIn(options),
    functions: entriesIn(functions),
    removed,
    retiredIds,
    undocumented,
    baseline: baseline && {
      ...baseline,
      options: entriesIn(baseline.options),
      functions: entriesIn(baseline.functions),
    },
  };
}
