// Copies the search entries of the sites that `external` names. Their files are a stranger's scripts, so only the JSON
// in them is read, checked and written anew.

import { join } from "node:path";
import * as v from "valibot";
import { folderUrlOf } from "../../core/addresses/externals.js";
import { dataPath } from "../../core/addresses/protocol.js";
import { memoize } from "../../core/common/memoize.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import type { Files } from "../../core/host/files.js";
import type { Project } from "../../core/settings/project.js";
import { folderBehind, type SiteExtension } from "../../core/site/files.js";
import { dataIn } from "../../core/site/pages/assets.js";
import { type NameRow, type NamesFile, namesName, type TextFile, textName } from "./engine/format.js";
import { isFileName } from "./scope-names.js";

export interface StoredIndex {
  names: NamesFile;
  texts: TextFile[];
}

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const [words, strings] = [v.optional(v.string()), v.array(v.string())];
const Row = v.tuple([v.string(), count, count, words, v.optional(v.number()), v.optional(strings)]);
const rows = v.array(v.custom<NameRow>((row) => v.is(Row, row)));

// The schemas drop the keys that they do not name, and with those a site's own further manuals.
const Names: v.GenericSchema<NamesFile> = v.object({
  version: v.literal(1),
  title: words,
  strings,
  sections: rows,
  lists: v.array(v.object({ idPrefix: v.string(), place: v.string(), system: words, input: words, rows })),
  weights: v.optional(v.pipe(v.string(), v.regex(/^[\da-z]*$/))),
  pieceCount: count,
});
const Texts: v.GenericSchema<TextFile> = v.object({
  first: count,
  texts: strings,
  defaults: v.optional(strings),
  further: v.optional(strings),
} satisfies Record<keyof TextFile, unknown>);

const parsed = memoize((origin: { text: string }, schema: v.GenericSchema): unknown => {
  try {
    return v.parse(schema, dataIn(origin.text));
  } catch {
    return undefined;
  }
});

/** A site's index, or the path of its first file that is missing or damaged. */
function readIndex(folder: string, files: Files): StoredIndex | string {
  const read = <T>(name: string, schema: v.GenericSchema<T>): T | string => {
    const file = join(folder, dataPath(name));
    const origin = files.isFile(file) ? files.text(file) : undefined;
    return (origin && (parsed(origin, schema) as T | undefined)) ?? file;
  };
  const names = read(namesName(), Names);
  if (typeof names === "string") return names;
  const texts: TextFile[] = [];
  for (let piece = 0; piece < names.pieceCount; piece++) {
    const text = read(textName(piece), Texts);
    if (typeof text === "string") return text;
    texts.push(text);
  }
  return { names, texts };
}

/** The indexes of the other manuals, each with its address, and with a title that is not among those `taken`. */
export async function readOtherManuals(
  { settings, files, diagnostics }: Project,
  extensions: readonly SiteExtension[],
  taken: string[],
): Promise<StoredIndex[]> {
  const others: StoredIndex[] = [];
  for (const [path, base] of Object.entries(settings.external ?? {})) {
    if (!files.isFolder(path)) continue;
    const url = folderUrlOf(base);
    if (others.some(({ names }) => names.url === url)) continue;
    const index = readIndex(await folderBehind(path, extensions), files);
    if (typeof index === "string") {
      const fault = files.isFile(index) ? "is damaged, or from a later docbuild" : "is missing";
      const message = `the search leaves out ${url}, since ${displayPath(index)} ${fault}; links to it still work`;
      const hint = "build that site again without --no-search, or name its anchors.json if you only want links";
      diagnostics.report("unsearched-manual", message, { file: path }, hint);
      continue;
    }
    const address = url.replace(/^.*?\/\/([^/]*@)?|\/$/g, "");
    const own = index.names.title || index.names.sections[0]?.[0];
    const preferred = own && !isFileName(own) ? own : address;
    const isTaken = taken.includes(preferred) || others.some(({ names }) => names.title === preferred);
    others.push({ ...index, names: { ...index.names, title: isTaken ? `${preferred} (${address})` : preferred, url } });
  }
  return others;
}
