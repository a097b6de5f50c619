import type { Assembler, OptionReader } from "../book/assembler.js";
import { type KeyValue, readKeys } from "../book/include-keys.js";
import { append } from "../common/collections.js";
import { LIMITS } from "../common/limits.js";
import { resolveFrom } from "../host/paths.js";
import type { Forward } from "../model/address.js";
import { addSection, type OptionList, type Section } from "../model/book.js";
import { refuseMount, splitName, splitWords } from "../model/name-tree.js";
import { type Include, phrase } from "../model/nodes.js";
import { idFromName } from "../model/option-id.js";
import { isFlakeUrl } from "../settings/settings.js";
import { readOptionsFile } from "./json-file.js";
import type { DescriptionFormat, ListRequest } from "./list.js";
import type { ReadList } from "./option.js";

const KEYS = {
  required: ["source"],
  optional: [
    "id-prefix",
    "name-prefix",
    "mounted-at",
    "list-id",
    "include",
    "exclude",
    "declared-in",
    "within",
    "args",
    "descriptions",
  ],
} as const;

/** The keys that JSON cannot have, and what to do about each. */
const ONLY_FOR_MODULES = {
  "declared-in": 'choose options by their names with "include:"',
  within: "remove this line",
  args: "remove this line",
};

const pathIn = ({ value, request }: KeyValue): string => resolveFrom(request().file, value);

export const ALL_OPTIONS: ListRequest = { idPrefix: "opt-", include: [], exclude: [] };

export async function includeOptions(block: Include, section: Section, assembler: Assembler): Promise<void> {
  const { origin } = section;
  const { diagnostics } = assembler;
  const keys = readKeys(block, KEYS, origin, diagnostics);
  if (!keys) return;
  const formats = ["markdown", ...formatsOf(assembler).map(({ name }) => name)];
  const descriptions = formats.find((name) => name === keys.descriptions?.value);
  if (keys.descriptions && !descriptions) {
    const message = `descriptions cannot be "${keys.descriptions.value}"`;
    diagnostics.report("invalid-include", message, keys.descriptions.request(), `write ${formats.join(" or ")}`);
  }
  const words = (key: "include" | "exclude" | "declared-in" | "mounted-at"): string[] => splitWords(keys[key]?.value);
  const mountedAt = words("mounted-at").filter((mount) => {
    const complaint = refuseMount(mount);
    if (complaint)
      diagnostics.report("invalid-include", complaint, keys["mounted-at"]?.request(), "correct or remove it");
    return !complaint;
  });
  const request: ListRequest = {
    idPrefix: keys["id-prefix"]?.value ?? ALL_OPTIONS.idPrefix,
    namePrefix: keys["name-prefix"]?.value.replace(/\.$/, "") || undefined,
    include: words("include"),
    exclude: words("exclude"),
    declaredIn: words("declared-in").map((path) => resolveFrom(origin.file, path.replaceAll('"', ""))),
    within: keys.within && (isFlakeUrl(keys.within.value) ? keys.within.value : pathIn(keys.within)),
    args: keys.args?.value ? pathIn(keys.args) : undefined,
    withinAt: keys.within?.request,
    argsAt: keys.args?.request,
    descriptions,
  };
  const path = pathIn(keys.source);
  for (const [name, remedy] of Object.entries(ONLY_FOR_MODULES)) {
    const key = keys[name as keyof typeof ONLY_FOR_MODULES];
    if (!key || readerFor(path, assembler)) continue;
    const hint = `${remedy}, or make the module itself the source`;
    diagnostics.report("invalid-include", `${name} needs modules, and this source is JSON`, key.request(), hint);
  }
  const place = { id: keys["list-id"]?.value || undefined, position: block.position, mountedAt };
  await addOptions(path, request, section, assembler, { ...place, keys });
}

/** Adds the options of a file or of modules to a section. False if they cannot be read, which is then reported. */
export async function addOptions(
  path: string,
  request: ListRequest,
  section: Section,
  assembler: Assembler,
  {
    keys,
    ...place
  }: Pick<OptionList, "id" | "position" | "mountedAt"> & { keys?: Partial<Record<string, KeyValue>> } = {},
): Promise<boolean> {
  const { texts, diagnostics } = assembler;
  const includedAt = keys?.source?.request;
  if (assembler.optionCount > LIMITS.options || !texts.admit(path, 0, includedAt)) return false;
  const moduleReader = readerFor(path, assembler);
  const reader: OptionReader = moduleReader ?? ((...given) => readOptionsFile(path, ...given));
  const read = await reader({ ...request, formats: formatsOf(assembler) }, assembler, includedAt);
  assembler.lacksOptions ||= !read;
  if (!read) return false;
  const listOf = ({ options, places, faults }: ReadList): OptionList => {
    for (const fault of faults) {
      const where = (fault.blockKey && keys?.[fault.blockKey]?.request()) ?? places.locate(fault);
      diagnostics.report(fault.code, fault.message, where, fault.hint);
    }
    return {
      type: "options",
      idPrefix: request.idPrefix,
      options,
      placeOf: ({ key }, inside) => places.locate({ key, ...inside }),
      isForeign: ({ key }) => places.isForeign?.(key) ?? false,
    };
  };
  const list = listOf(read.list);
  assembler.optionCount += list.options.length;
  if (assembler.optionCount > LIMITS.options) {
    const message = `the book has more than ${LIMITS.options} options`;
    const hint = "leave some out with exclude:, or split the book";
    diagnostics.report("limit-exceeded", message, includedAt?.() ?? { file: path }, hint);
    return false;
  }
  append(assembler.forwards, renamesIn(list, section.page));
  const { namePrefix } = request;
  const unlisted = namePrefix ? read.unlisted?.map((loc) => [...splitName(namePrefix), ...loc]) : read.unlisted;
  section.content.push({ ...list, ...place, namePrefix, unlisted, isFromModules: Boolean(moduleReader) });
  if (read.retired?.options.length) {
    const content = [{ ...listOf(read.retired), isRetired: true }];
    addSection(section, { kind: "section", title: [phrase("removedOptions")], content });
  }
  return true;
}

const formatsOf = ({ extensions }: Assembler): DescriptionFormat[] =>
  extensions.flatMap(({ descriptionFormats = [] }) => descriptionFormats);

const readerFor = (path: string, { extensions, project }: Assembler): OptionReader | undefined =>
  extensions
    .flatMap(({ optionReaders = [] }) => optionReaders)
    .map((readerOf) => readerOf(path, project.files))
    .find(Boolean);

const renamesIn = ({ options, idPrefix }: OptionList, page: string): Forward[] =>
  options
    .filter(({ formerNames }) => formerNames)
    .flatMap(({ id, formerNames = [] }) =>
      formerNames.map(
        (name): Forward => ({ from: { page, id: idFromName(idPrefix + name) }, to: { page, id }, kind: "declared" }),
      ),
    );
