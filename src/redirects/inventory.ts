import { join } from "node:path";
import * as v from "valibot";
import { labelOf } from "../book/labels.js";
import { titleOf } from "../book/model.js";
import type { Target, Targets } from "../book/targets.js";
import type { Settings } from "../config/settings.js";
import type { Inputs } from "../read/inputs.js";
import { isRecord, parseJson } from "../read/json.js";
import type { Address } from "../tree/nodes.js";
import { lineOf } from "../tree/text.js";

export const INVENTORY = "anchors.json";
const VERSION = 1;

const Anchor = v.object({
  page: v.string(),
  id: v.string(),
  /** A target's kind, or `former` for an address that is only forwarded. */
  kind: v.string(),
  label: v.optional(v.string()),
  title: v.optional(v.string()),
  /** No author chose the id, so it may come and go. */
  generated: v.optional(v.boolean()),
});

const Page = v.object({
  name: v.string(),
  /** Where a link to the page alone should lead once the page is gone. */
  start: v.optional(v.object({ page: v.string(), id: v.string() })),
});

const Stored = v.object({ version: v.literal(VERSION), pages: v.array(Page), anchors: v.array(Anchor) });

/** Every address that a site has published. */
export type Inventory = Omit<v.InferOutput<typeof Stored>, "version">;

const UPSTREAM_EXEMPT = ["opt-", "auto-generated-", "function-library-", "service-opt-", "systemd-service-opt"];

export function isExempt(id: string, { redirectExempt }: Settings): boolean {
  const startsWith = (prefix: string): boolean => id.startsWith(prefix);
  return UPSTREAM_EXEMPT.some(startsWith) || redirectExempt.some(startsWith);
}

/** Whether an id needs an entry in the redirects file, and must never be lost. */
export const isGuarded = ({ id, naming }: Target, settings: Settings): boolean =>
  naming === "authored" && !isExempt(id, settings);

/** The text of anchors.json, with one page or anchor to a line. */
export function printInventory(
  targets: Targets,
  pages: ReadonlyMap<string, Address | undefined>,
  settings: Settings,
): string {
  const anchors: Inventory["anchors"] = [];
  for (const target of targets.all()) {
    const { page, id, kind, section, option } = target;
    const label = kind === "option" ? option?.name : lineOf(labelOf(target));
    const title = kind === "section" ? titleOf(section) : undefined;
    anchors.push({ page, id, kind, label, title, generated: isGuarded(target, settings) ? undefined : true });
  }
  for (const { page, id } of targets.formerAddresses) if (id) anchors.push({ page, id, kind: "former" });
  const pageRows = [...pages].map(([name, start]) => ({ name, start: start && { page: start.page, id: start.id } }));
  const lines = (rows: object[]): string => `[\n${rows.map((row) => JSON.stringify(row)).join(",\n")}\n]`;
  return `{"version": ${VERSION},\n"pages": ${lines(pageRows)},\n"anchors": ${lines(anchors)}}\n`;
}

/** Reads anchors.json, given itself or its site's folder. */
export function readInventory(path: string, inputs: Inputs): Inventory | undefined {
  const { diagnostics } = inputs;
  const file = inputs.isFile(join(path, INVENTORY)) ? join(path, INVENTORY) : path;
  const origin = inputs.text(file);
  if (!origin) return undefined;
  const json =
    inputs.recall(`json ${file}`, [origin], () => parseJson(origin, diagnostics)) ?? parseJson(origin, diagnostics);
  if (json === undefined) return undefined;
  if (inputs.recall(`inventory ${file}`, [json], () => v.is(Stored, json))) return json as Inventory;
  const isNewer = isRecord(json) && typeof json.version === "number" && json.version > VERSION;
  const message = isNewer
    ? `this inventory has version ${json.version}, from a later docbuild`
    : "this file is no anchor inventory";
  const hint = isNewer ? "upgrade docbuild" : `name a site's folder, or the ${INVENTORY} in it`;
  diagnostics.report("invalid-inventory", message, { file, line: 1, column: 1 }, hint);
  return undefined;
}
