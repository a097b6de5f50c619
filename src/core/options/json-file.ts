import type { Assembler } from "../book/assembler.js";
import { isRecord } from "../common/collections.js";
import { syntaxFault } from "../common/json.js";
import type { FileOrigin, Request } from "../diagnostics/origin.js";
import { unpackJson } from "../host/unpack.js";
import type { Project } from "../settings/project.js";
import { sourceLinksOf } from "../settings/source-links.js";
import { internFields } from "./intern.js";
import { keysOf, type ListRequest, listOptions, type OptionFault } from "./list.js";
import { type ReadList, readListed } from "./option.js";
import { JsonPlaces, type OptionPlaces } from "./places.js";
import { membersOf, screen } from "./screening.js";

interface ReadFile {
  list: ReadList;
  retired: ReadList;
}

/** The options in a file, or undefined once its fault is reported. */
export async function readOptionsFile(
  path: string,
  request: ListRequest,
  { project, texts }: Assembler,
  includedAt?: Request,
): Promise<ReadFile | undefined> {
  const origin = project.files.text(path, includedAt, unpackJson);
  if (!origin) return undefined;
  const inputs = [origin, JSON.stringify(sourceLinksOf(project.settings))];
  const read = await texts.cached(`options ${path} ${JSON.stringify(request)}`, inputs, () =>
    readJson(origin, request, project),
  );
  if (!read) project.diagnostics.reportFaults([syntaxFault(origin.text)], origin);
  return read;
}

async function readJson(origin: FileOrigin, request: ListRequest, project: Project): Promise<ReadFile | undefined> {
  let json: unknown;
  try {
    json = JSON.parse(origin.text);
  } catch {
    return undefined;
  }
  const members = membersOf(origin.text);
  const faults = screen(json, origin.text, members);
  const listed = listOptions(json, request, faults);
  internFields(listed.options);
  const places = new JsonPlaces(origin, members.starts);
  const list = await readListed(listed, places, faults, project);
  return { list, retired: await readRemoved(json, request, places, project) };
}

/** docbuild writes a removed option inside a current one, where other tools do not take it for an option. */
async function readRemoved(
  json: unknown,
  request: ListRequest,
  places: OptionPlaces,
  project: Project,
): Promise<ReadList> {
  const parentKeys = new Map<string, string>();
  const removed: [string, unknown][] = [];
  for (const key of typeof json === "object" && json ? keysOf(json) : []) {
    const fields = (json as Record<string, unknown>)[key];
    if (!isRecord(fields) || !isRecord(fields.removedOptions)) continue;
    for (const entry of Object.entries(fields.removedOptions)) {
      parentKeys.set(entry[0], key);
      removed.push(entry);
    }
  }
  const faults: OptionFault[] = [];
  const listed = listOptions(Object.fromEntries(removed), { ...request, descriptions: "markdown" }, faults);
  const inParents: OptionPlaces = {
    fileOf: (key) => places.fileOf(key),
    locate: ({ key = "" }) => places.locate({ key: parentKeys.get(key), field: "removedOptions" }),
  };
  return readListed(
    listed,
    inParents,
    faults.filter(({ code }) => code !== "empty-include"),
    project,
  );
}
