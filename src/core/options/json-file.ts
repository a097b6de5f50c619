import type { Assembler } from "../book/assembler.js";
import { syntaxFault } from "../common/json.js";
import type { FileOrigin, Request } from "../diagnostics/origin.js";
import { unpackJson } from "../host/unpack.js";
import type { Project } from "../settings/project.js";
import { sourceLinksOf } from "../settings/source-links.js";
import { type ListRequest, listOptions } from "./list.js";
import { type ReadList, readListed } from "./option.js";
import { JsonPlaces } from "./places.js";
import { membersOf, screen } from "./screening.js";
import { shareEqualFields } from "./sharing.js";

/** The options in a file, or undefined once its fault is reported. */
export async function readOptionsFile(
  path: string,
  request: ListRequest,
  { project, texts }: Assembler,
  includedAt?: Request,
): Promise<{ list: ReadList } | undefined> {
  const origin = project.files.text(path, includedAt, unpackJson);
  if (!origin) return undefined;
  const inputs = [origin, JSON.stringify(sourceLinksOf(project.settings))];
  const list = await texts.cached(`options ${path} ${JSON.stringify(request)}`, inputs, () =>
    readJson(origin, request, project),
  );
  if (!list) project.diagnostics.reportFaults([syntaxFault(origin.text)], origin);
  return list && { list };
}

async function readJson(origin: FileOrigin, request: ListRequest, project: Project): Promise<ReadList | undefined> {
  let json: unknown;
  try {
    json = JSON.parse(origin.text);
  } catch {
    return undefined;
  }
  const members = membersOf(origin.text);
  const faults = screen(json, origin.text, members);
  const listed = listOptions(json, request, faults);
  shareEqualFields(listed.options);
  return readListed(listed, new JsonPlaces(origin, members.starts), faults, project);
}
