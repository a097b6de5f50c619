import { join } from "node:path";
import * as v from "valibot";
import { isRecord } from "../common/collections.js";
import { parseJson } from "../common/json.js";
import { rowsInPieces } from "../common/json-pieces.js";
import { memoize } from "../common/memoize.js";
import { laterVersionOf } from "../host/stored-json.js";
import type { Address, Inventory } from "../model/address.js";
import type { Book } from "../model/book.js";
import type { Manual } from "../model/manual.js";
import { titleOf } from "../model/sections.js";
import type { Target } from "../model/target.js";
import { lineOf } from "../model/text.js";
import type { Project } from "../settings/project.js";
import type { Settings } from "../settings/settings.js";
import { labelOf } from "./labels.js";

export const INVENTORY = "anchors.json";
const VERSION = 1;

const address = { page: v.string(), id: v.string() };
const words = v.optional(v.string());

const Stored: v.GenericSchema<Inventory> = v.object({
  version: v.literal(VERSION),
  pages: v.array(v.object({ name: v.string(), start: v.optional(v.object(address)) })),
  anchors: v.array(
    v.object({
      ...address,
      kind: v.string(),
      label: words,
      title: words,
      to: v.optional(v.object(address)),
      generated: v.optional(v.boolean()),
    }),
  ),
});

const UPSTREAM_EXEMPT = ["opt-", "auto-generated-", "function-library-", "service-opt-", "systemd-service-opt"];

function isExempt(id: string, { redirectExempt }: Settings): boolean {
  const startsWith = (prefix: string): boolean => id.startsWith(prefix);
  return UPSTREAM_EXEMPT.some(startsWith) || redirectExempt.some(startsWith);
}

/** Whether an id, which the book may no longer have, looks generated and so needs no entry in redirects.json. */
export const isGeneratedId = (id: string, { lists }: Pick<Book, "lists">, settings: Settings): boolean =>
  isExempt(id, settings) || lists.some(({ list: { idPrefix } }) => idPrefix !== "" && id.startsWith(idPrefix));

/** Whether a target has a temporary id, given because its own is a duplicate. */
const isStandIn = ({ id, kind, node, section }: Target): boolean =>
  kind !== "footnote" && id !== ((node ?? section) as { id?: string }).id;

/** Whether an id needs an entry in the redirects file, and must never be lost. */
export const isGuarded = (target: Target, settings: Settings): boolean =>
  target.naming === "authored" && !isStandIn(target) && !isExempt(target.id, settings);

/** The text of anchors.json, with one row to a line. */
export function* printInventory(
  manual: Manual,
  pages: ReadonlyMap<string, Address | undefined>,
  settings: Settings,
): Iterable<string> {
  const pageRows = [...pages].map(([name, start]) => ({ name, start: start && { page: start.page, id: start.id } }));
  yield `{"version": ${VERSION},\n"pages": [\n`;
  yield* objectsOnLines(pageRows);
  yield '\n],\n"anchors": [\n';
  yield* objectsOnLines(anchorsOf(manual, settings));
  yield "\n]}\n";
}

/** No row holds a list, and no string a bare quote, so the pattern only ever matches the start of a row. */
function* objectsOnLines(rows: Iterable<object>): Iterable<string> {
  for (const piece of rowsInPieces(rows)) yield piece.replace(/,\{"(?=(?:page|name)":")/g, ',\n{"');
}

function* anchorsOf({ targets, resolution }: Manual, settings: Settings): Iterable<Inventory["anchors"][number]> {
  for (const target of targets.all()) {
    const { page, id, kind, section, option, list } = target;
    const label = kind === "option" ? option?.name : lineOf(labelOf(target, resolution), resolution);
    const title = kind === "section" ? titleOf(section, resolution) : undefined;
    yield {
      page,
      id,
      kind: kind === "option" && list?.isRetired ? "removed" : kind,
      label,
      title,
      generated: isGuarded(target, settings) ? undefined : true,
    };
  }
  for (const { from, kind, target } of targets.forwards) {
    const { page, id } = from;
    if (!id) continue;
    // redirects.json stores the destinations of recorded forwards. Only this file stores those of the others.
    if (kind === "recorded") yield { page, id, kind: "former" };
    else yield { page, id, kind: "former", to: target && { page: target.page, id: target.id }, generated: true };
  }
}

const inventoryIn = memoize((json: object): Inventory | undefined => (v.is(Stored, json) ? json : undefined));

/** Reads anchors.json, given itself or its site's folder. */
export function readInventory(path: string, { files, diagnostics }: Project): Inventory | undefined {
  const file = files.isFile(join(path, INVENTORY)) ? join(path, INVENTORY) : path;
  const origin = files.text(file);
  if (!origin) return undefined;
  const json = parseJson(origin, diagnostics);
  if (json === undefined) return undefined;
  const inventory = isRecord(json) && inventoryIn(json);
  if (inventory) return inventory;
  const later = laterVersionOf(json, VERSION);
  const message = later
    ? `this inventory has version ${later}, from a later docbuild`
    : "this file is no anchor inventory";
  const hint = later ? "upgrade docbuild" : `name a site's folder, or the ${INVENTORY} in it`;
  diagnostics.report("invalid-inventory", message, { file, line: 1, column: 1 }, hint);
  return undefined;
}
