import { LIMITS } from "../../common/limits.js";
import type { Project } from "../../config/project.js";
import { sourceLinksOf } from "../../config/source-links.js";
import type { FileOrigin, Request } from "../../diagnostics/origin.js";
import { resolveFrom } from "../../host/paths.js";
import { unpackJson } from "../../host/unpack.js";
import type { OptionList, Section } from "../../model/book.js";
import type { Include } from "../../model/nodes.js";
import type { Option } from "../../model/option.js";
import { syntaxFault } from "../../syntax/json.js";
import type { Assembler } from "../assembler.js";
import { readKeys } from "../include-keys.js";
import { type ListRequest, listOptions, type OptionFault } from "./list.js";
import { membersOf } from "./members.js";
import { OptionReader } from "./option.js";
import { OptionPlaces } from "./places.js";
import { screen } from "./screening.js";

const KEYS = {
  required: ["source"],
  optional: ["id-prefix", "list-id", "include", "exclude", "descriptions"],
} as const;

export const ALL_OPTIONS: ListRequest = { idPrefix: "opt-", include: [], exclude: [] };

export async function includeOptions(block: Include, section: Section, assembler: Assembler): Promise<void> {
  const { origin } = section;
  const { diagnostics } = assembler;
  const keys = readKeys(block, KEYS, origin, diagnostics);
  if (!keys) return;
  const syntax = keys.descriptions?.value;
  const descriptions = syntax === "markdown" || syntax === "docbook" ? syntax : undefined;
  if (keys.descriptions && !descriptions) {
    const message = `descriptions cannot be "${syntax}"`;
    diagnostics.report("invalid-include", message, keys.descriptions.request(), "write markdown or docbook");
  }
  const paths = (key: "include" | "exclude"): string[] => keys[key]?.value.match(/(?:"[^"]*"|\S)+/g) ?? [];
  const idPrefix = keys["id-prefix"]?.value ?? ALL_OPTIONS.idPrefix;
  const request: ListRequest = { idPrefix, include: paths("include"), exclude: paths("exclude"), descriptions };
  const list = await loadOptions(resolveFrom(origin.file, keys.source.value), request, assembler, keys.source.request);
  if (list) section.content.push({ ...list, id: keys["list-id"]?.value || undefined, position: block.position });
}

export async function loadOptions(
  path: string,
  request: ListRequest,
  assembler: Assembler,
  asker?: Request,
): Promise<OptionList | undefined> {
  const { texts } = assembler;
  const { files, settings, diagnostics } = assembler.project;
  if (assembler.optionCount > LIMITS.options || !texts.admit(path, 0, asker)) return undefined;
  const origin = files.text(path, asker, unpackJson);
  if (!origin) return undefined;
  const inputs = [origin, JSON.stringify(sourceLinksOf(settings))];
  const read = await texts.remembered(`options ${path} ${JSON.stringify(request)}`, inputs, () =>
    readOptions(origin, request, assembler.project),
  );
  if (!read) {
    diagnostics.reportFaults([syntaxFault(origin.text)], origin);
    return undefined;
  }
  const { options, places, faults } = read;
  for (const fault of faults) diagnostics.report(fault.code, fault.message, places.locate(fault), fault.hint);
  assembler.optionCount += options.length;
  if (assembler.optionCount <= LIMITS.options)
    return { type: "options", idPrefix: request.idPrefix, options, placeOf: ({ key }) => places.locate({ key }) };
  const message = `the book has more than ${LIMITS.options} options`;
  const hint = "leave some out with exclude:, or split the book";
  diagnostics.report("limit-exceeded", message, asker?.() ?? { file: path }, hint);
  return undefined;
}

/** Undefined if the file is no JSON. */
async function readOptions(
  origin: FileOrigin,
  request: ListRequest,
  { settings, plugins }: Project,
): Promise<{ options: Option[]; places: OptionPlaces; faults: OptionFault[] } | undefined> {
  let json: unknown;
  try {
    json = JSON.parse(origin.text);
  } catch {
    return undefined;
  }
  const written = membersOf(origin.text);
  const faults = screen(json, origin.text, written);
  const { options: listed, hasDocBookDescriptions } = listOptions(json, request, faults);
  const places = new OptionPlaces(origin, written.members, listed);
  const reader = new OptionReader(places, hasDocBookDescriptions ? "docbook" : "markdown", settings, faults);
  const options = listed.map((option) => reader.read(option));
  if (plugins.remark) for (const prose of reader.prose) await prose.transform(plugins.remark);
  return { options, places, faults };
}
