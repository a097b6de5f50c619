import { LIMITS } from "../../limits.js";
import type { Request } from "../../read/inputs.js";
import { syntaxFault } from "../../read/json.js";
import { type ListRequest, listOptions } from "../../read/options/list.js";
import { OptionPlaces } from "../../read/options/places.js";
import { resolveFrom } from "../../read/paths.js";
import type { Include } from "../../tree/nodes.js";
import type { Assembler } from "../assembler.js";
import type { OptionFile, OptionSource, Section } from "../model.js";
import { readKeys } from "./keys.js";

const KEYS = {
  required: ["source"],
  optional: ["id-prefix", "list-id", "include", "exclude", "descriptions"],
} as const;

export const ALL_OPTIONS: ListRequest = { idPrefix: "opt-", include: [], exclude: [] };

export function includeOptions(block: Include, section: Section, assembler: Assembler): void {
  const { origin } = section;
  const keys = readKeys(block, KEYS, origin, assembler.diagnostics);
  if (!keys) return;
  const syntax = keys.descriptions?.value;
  const descriptions = syntax === "markdown" || syntax === "docbook" ? syntax : undefined;
  if (keys.descriptions && !descriptions) {
    const place = origin.locate(keys.descriptions.at);
    assembler.diagnostics.report(
      "invalid-include",
      `descriptions cannot be "${syntax}"`,
      place,
      "write markdown or docbook",
    );
  }
  const paths = (key: "include" | "exclude"): string[] => keys[key]?.value.match(/(?:"[^"]*"|\S)+/g) ?? [];
  const idPrefix = keys["id-prefix"]?.value ?? ALL_OPTIONS.idPrefix;
  const request = { idPrefix, include: paths("include"), exclude: paths("exclude"), descriptions };
  const path = resolveFrom(origin.file, keys.source.value);
  const file = loadOptions(path, request, assembler, () => origin.locate(keys.source.at));
  if (file) section.content.push({ type: "options", id: keys["list-id"]?.value || undefined, at: block.at, file });
}

export function loadOptions(
  path: string,
  request: ListRequest,
  assembler: Assembler,
  asker?: Request,
): OptionFile | undefined {
  const { inputs, sources, onOptions } = assembler.assembly;
  const { diagnostics } = assembler;
  if (assembler.optionCount > LIMITS.options || !sources.admit(path, 0, asker)) return undefined;
  const origin = inputs.text(path, asker);
  if (!origin) return undefined;
  const file = inputs.recall(`options ${path} ${JSON.stringify(request)}`, [origin], () => {
    const source = { origin, request };
    onOptions?.(source);
    return parseOptions(source);
  });
  if (!file) {
    diagnostics.reportFaults([syntaxFault(origin.text)], origin);
    return undefined;
  }
  for (const fault of file.faults) diagnostics.report(fault.code, fault.message, file.places.locate(fault), fault.hint);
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
