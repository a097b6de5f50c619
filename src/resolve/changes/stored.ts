// reference.json, in which a site keeps its snapshot.
import * as v from "valibot";
import { groupBy } from "../../common/collections.js";
import { openObject, rowsInPieces } from "../../common/json-pieces.js";
import type { Project } from "../../config/project.js";
import { laterVersionOf } from "../../host/stored-json.js";
import { idFromName } from "../../model/option-id.js";
import type { Entry, Snapshot } from "../../model/snapshot.js";
import { parseJson } from "../../syntax/json.js";

export const SNAPSHOT = "reference.json";
const VERSION = 1;

const words = v.optional(v.string());
const formerIds = v.optional(v.array(v.string()));

const Rare = v.object({
  id: words,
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
  types: v.array(v.string()),
  options: Lists,
  functions: Lists,
  removed: v.array(
    v.object({ name: v.string(), page: v.string(), id: v.string(), removedIn: words, lastIn: words, formerIds }),
  ),
});

export function* printSnapshot({ release, changesPage, options, functions, removed }: Snapshot): Iterable<string> {
  const types = new Map<string, number>();
  for (const entries of [options, functions])
    for (const { type } of entries) if (type !== undefined && !types.has(type)) types.set(type, types.size);
  yield `${openObject({ version: VERSION, release, changesPage, types: [...types.keys()] })},"options":[`;
  yield* printLists(options, types);
  yield '],"functions":[';
  yield* printLists(functions, types);
  yield `],"removed":${JSON.stringify(removed)}}\n`;
}

function* printLists(entries: Entry[], types: ReadonlyMap<string, number>): Iterable<string> {
  let separator = "";
  for (const [page, onPage] of groupBy(entries, ({ page }) => page)) {
    for (const [idPrefix, some] of groupBy(onPage, ({ idPrefix }) => idPrefix)) {
      yield `${separator}${openObject({ page, idPrefix })},"entries":[`;
      yield* rowsInPieces(rowsOf(some, types));
      yield "]}";
      separator = ",";
    }
  }
}

function* rowsOf(entries: Entry[], types: ReadonlyMap<string, number>): Iterable<unknown[]> {
  for (const entry of entries) {
    const { name, type, idPrefix, formerIds, since } = entry;
    const row = [name, type === undefined ? null : types.get(type), entry.default ?? null, entry.fingerprint ?? ""];
    const id = entry.id === idFromName(idPrefix + name) ? undefined : entry.id;
    const readOnly = entry.readOnly || undefined;
    yield id || readOnly || formerIds || since ? [...row, { id, readOnly, formerIds, since }] : row;
  }
}

export function readSnapshot(file: string, { files, memory, diagnostics }: Project): Snapshot | undefined {
  const origin = files.text(file);
  if (!origin) return undefined;
  const json =
    memory.recall(`json ${file}`, [origin], () => parseJson(origin, diagnostics)) ?? parseJson(origin, diagnostics);
  if (json === undefined) return undefined;
  const snapshot = memory.recall(`snapshot ${file}`, [json], () => (v.is(Stored, json) ? unpacked(json) : undefined));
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
}: v.InferOutput<typeof Stored>): Snapshot {
  const entriesIn = (lists: Lists): Entry[] =>
    lists.flatMap(({ page, idPrefix, entries }) =>
      entries.map(([name, type, value, fingerprint, rare]: Row) => ({
        name,
        id: rare?.id ?? idFromName(idPrefix + name),
        page,
        idPrefix,
        type: type === null ? undefined : types[type],
        default: value ?? undefined,
        readOnly: rare?.readOnly ?? false,
        fingerprint: fingerprint || undefined,
        formerIds: rare?.formerIds,
        since: rare?.since,
      })),
    );
  return { release, changesPage, options: entriesIn(options), functions: entriesIn(functions), removed };
}
