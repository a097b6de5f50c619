import type { Diagnostics } from "../../diagnostics/collector.js";
import type { Origin } from "../../diagnostics/origin.js";
import { LIMITS } from "../../limits.js";
import type { Request } from "../../read/inputs.js";
import { syntaxFault } from "../../read/json.js";
import { type ListRequest, listOptions } from "../../read/options/list.js";
import { OptionPlaces } from "../../read/options/places.js";
import { resolveFrom } from "../../read/paths.js";
import type { Include, Range } from "../../tree/nodes.js";
import type { Assembler } from "../assembler.js";
import type { OptionFile, OptionSource, Section } from "../model.js";
import type { MarkdownFile } from "../sources.js";
import { readKeys } from "./keys.js";

const KEYS = {
  required: ["source"],
  optional: ["id-prefix", "list-id", "include", "exclude", "descriptions"],
} as const;

export const ALL_OPTIONS: ListRequest = { idPrefix: "opt-", include: [], exclude: [] };

interface OptionsBlock {
  path: string;
  request: ListRequest;
  listId?: string;
  sourceAt: Range;
}

function readBlock(block: Include, origin: Origin, diagnostics: Diagnostics): OptionsBlock | undefined {
  const keys = readKeys(block, KEYS, origin, diagnostics);
  if (!keys) return undefined;
  const syntax = keys.descriptions?.value;
  const descriptions = syntax === "markdown" || syntax === "docbook" ? syntax : undefined;
  if (keys.descriptions && !descriptions) {
    const place = origin.locate(keys.descriptions.at);
    diagnostics.report("invalid-include", `descriptions cannot be "${syntax}"`, place, "write markdown or docbook");
  }
  const paths = (key: "include" | "exclude"): string[] => keys[key]?.value.match(/(?:"[^"]*"|\S)+/g) ?? [];
  const idPrefix = keys["id-prefix"]?.value ?? ALL_OPTIONS.idPrefix;
  return {
    path: resolveFrom(origin.file, keys.source.value),
    request: { idPrefix, include: paths("include"), exclude: paths("exclude"), descriptions },
    listId: keys["list-id"]?.value || undefined,
    sourceAt: keys.source.at,
  };
}

export function includeOptions(include: Include, section: Section, assembler: Assembler): void {
  const { origin } = section;
  const block = readBlock(include, origin, assembler.diagnostics);
  const file = block && loadOptions(block.path, block.request, assembler, () => origin.locate(block.sourceAt));
  if (file) section.content.push({ type: "options", id: block.listId, at: include.at, file });
}

/** Opens the options that a file includes ahead of their turn, so that threads can start on them at once. */
export function announceOptions({ blocks, origin }: MarkdownFile, assembler: Assembler): void {
  for (const include of blocks) {
    const block =
      include.type === "include" && include.words[0] === "options" && readBlock(include, origin, assembler.diagnostics);
    if (block) openSource(block.path, block.request, assembler, () => origin.locate(block.sourceAt));
  }
}

function openSource(
  path: string,
  request: ListRequest,
  assembler: Assembler,
  asker?: Request,
): OptionSource | undefined {
  const { inputs, onOptions } = assembler.assembly;
  const key = `options ${path} ${JSON.stringify(request)}`;
  const origin = assembler.optionSources.get(key)?.origin ?? inputs.text(path, asker);
  if (origin && !assembler.optionSources.has(key)) {
    const announced = (): OptionSource => {
      const source = { key, origin, request };
      onOptions?.(source);
      return source;
    };
    assembler.optionSources.set(key, inputs.recall(key, [origin], announced));
  }
  return assembler.optionSources.get(key);
}

export function loadOptions(
  path: string,
  request: ListRequest,
  assembler: Assembler,
  asker?: Request,
): OptionFile | undefined {
  const { inputs, sources } = assembler.assembly;
  const { diagnostics } = assembler;
  if (assembler.optionCount > LIMITS.options || !sources.admit(path, 0, asker)) return undefined;
  const source = openSource(path, request, assembler, asker);
  if (!source) return undefined;
  const { key, origin } = source;
  const file = inputs.recall(`listed ${key}`, [source], () => parseOptions(source));
  if (!file) {
    diagnostics.reportFaults([syntaxFault(origin.text)], origin);
    return undefined;
  }
  file.places.report(file.faults, diagnostics);
  assembler.optionCount += file.options.length;
  if (assembler.optionCount <= LIMITS.options) return file;
  const message = `the book has more than ${LIMITS.options} options`;
  diagnostics.report(
    "limit-exceeded",
    message,
    asker?.() ?? { file: path },
    "leave some out with exclude:, or split the book",
  );
  return undefined;
}

function parseOptions(source: OptionSource): OptionFile | undefined {
  let json: unknown;
  try {
    json = JSON.parse(source.origin.text);
  } catch {
    return undefined;
  }
  const listed = listOptions(json, source.request);
  return { ...listed, source, places: new OptionPlaces(source.origin, listed.options) };
}
