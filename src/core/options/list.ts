import { isRecord, isStringList } from "../common/collections.js";
import { LIMITS } from "../common/limits.js";
import { memoize } from "../common/memoize.js";
import type { Code } from "../diagnostics/codes.js";
import type { Request } from "../diagnostics/origin.js";
import { didYouMean } from "../diagnostics/suggest.js";
import { joinName, splitName } from "../model/name-tree.js";
import type { Parsed } from "../model/nodes.js";
import type { Option } from "../model/option.js";
import { idFromName } from "../model/option-id.js";

/** What an options include says about reading its file. */
export interface ListRequest {
  idPrefix: string;
  /** A path that comes before each name. `include` and `exclude` speak of the names with it. */
  namePrefix?: string;
  /** Paths, in which `*` stands for any one name. */
  include: string[];
  exclude: string[];
  /** Only options declared in these files and folders are listed. The paths are absolute. */
  declaredIn?: string[];
  /** The host of modules, as a folder or a flake, and the file with their further arguments, if the block says. */
  within?: string;
  args?: string;
  withinAt?: Request;
  argsAt?: Request;
  /** The name of the format of descriptions, if the block says. */
  descriptions?: string;
  /** The available formats besides Markdown. */
  formats?: readonly DescriptionFormat[];
}

/** A markup that the texts of options may have in place of Markdown. */
export interface DescriptionFormat {
  name: string;
  /** The `_type` that marks a field as written in this format. */
  wrapper: string;
  /** Whether a file's plain-string descriptions are in this format. */
  recognises(options: readonly ListedOption[]): boolean;
  load(): Promise<(text: string) => Parsed>;
}

/** An option that is named and placed, with its fields still unread. */
export type ListedOption = Pick<Option, "id" | "name" | "loc" | "key" | "fields">;

export interface OptionFault {
  code: Code;
  message: string;
  hint?: string;
  /** The key of the include block that is at fault, if it is not the options. */
  blockKey?: "include" | "exclude";
  key?: string;
  field?: string;
  /** The range in the field's text, or in the file's if there is no `key`. */
  at?: { offset: number; length: number };
}

export interface ListedOptions {
  /** In the order of the manual. */
  options: ListedOption[];
  formats: readonly DescriptionFormat[];
  /** The format of plain-string descriptions, absent for Markdown. */
  format?: DescriptionFormat;
}

const OPTION_KEYS = ["loc", "description", "type", "default", "example", "declarations"];
const FORMAT_HINT =
  "it should be the options.json that nixosOptionsDoc makes: an object with one object for each option";

/** The keys of an options file. Listing tens of thousands takes V8 long, so each reader gets the same list. */
export const keysOf = memoize((json: object): readonly string[] => Object.keys(json));

export function listOptions(json: unknown, request: ListRequest, faults: OptionFault[]): ListedOptions {
  const all = withNamePrefix(optionsIn(json, request.idPrefix, faults), request);
  const [include, exclude] = [request.include.map(splitName), request.exclude.map(splitName)];
  const isUnder = (paths: string[][], { loc }: ListedOption): boolean =>
    paths.some((path) => path.length <= loc.length && path.every((part, index) => part === "*" || loc[index] === part));
  const chosen = all.filter(
    (option) => (include.length === 0 || isUnder(include, option)) && !isUnder(exclude, option),
  );
  const options = chosen.sort((a, b) => compareLocs(a.loc, b.loc));
  // Report paths that match nothing: a typo in "exclude:" would publish what was meant to be hidden. `_module` is
  // exempt, since evaluated modules do not list it.
  for (const [blockKey, paths] of [
    ["include", include],
    ["exclude", exclude],
  ] as const) {
    for (const path of paths.filter(
      (path) => path[0] !== "_module" && !all.some((option) => isUnder([path], option)),
    )) {
      const name = joinName(path);
      const likePath = ({ loc }: ListedOption): string =>
        joinName(loc.slice(0, path.length).map((part, index) => (path[index] === "*" ? "*" : part)));
      const similar = didYouMean(name, new Set(all.map(likePath)));
      const message = `no option is under ${name}, which this block ${blockKey}s`;
      faults.push({ code: "empty-include", message, hint: similar ?? "correct the path, or remove it", blockKey });
    }
  }
  separateIds(options, faults);
  const { descriptions, formats = [] } = request;
  const format = formats.find(({ name, recognises }) => (descriptions ? name === descriptions : recognises(all)));
  return { options, formats, format };
}

function withNamePrefix(options: ListedOption[], { namePrefix, idPrefix }: ListRequest): ListedOption[] {
  if (!namePrefix) return options;
  const prefixed = (name: string): string => `${namePrefix}.${name}`;
  return options.map(({ name, loc, key, fields }) => ({
    id: idFromName(idPrefix + prefixed(name)),
    name: prefixed(name),
    loc: [...splitName(namePrefix), ...loc],
    key,
    fields: isStringList(fields.formerNames) ? { ...fields, formerNames: fields.formerNames.map(prefixed) } : fields,
  }));
}

function optionsIn(json: unknown, idPrefix: string, faults: OptionFault[]): ListedOption[] {
  const keys = typeof json === "object" && json !== null ? keysOf(json) : undefined;
  const valueAt = (key: string): unknown => (json as Record<string, unknown>)[key];
  const looksLikeOption = (value: unknown): boolean => isRecord(value) && OPTION_KEYS.some((key) => key in value);
  if (!keys || (keys.length > 0 && !keys.some((key) => looksLikeOption(valueAt(key))))) {
    faults.push({ code: "invalid-options", message: "this file holds no options", hint: FORMAT_HINT });
    return [];
  }
  const options: ListedOption[] = [];
  for (const key of keys) {
    const fields = valueAt(key);
    const name = Array.isArray(json) ? isRecord(fields) && fields.name : key;
    if (!isRecord(fields) || typeof name !== "string") {
      const message = `the entry "${key}" is no option: it is not an object${Array.isArray(json) ? ' with a "name"' : ""}`;
      faults.push({ code: "invalid-options", message, hint: FORMAT_HINT, key });
    } else if (fields.visible !== false && fields.internal !== true) {
      const hasLoc = isStringList(fields.loc) && fields.loc.length > 0;
      if (!hasLoc && fields.loc != null) {
        const message = '"loc" is not a list of strings, so the name is split at its dots';
        faults.push({ code: "unknown-option-shape", message, hint: FORMAT_HINT, key, field: "loc" });
      }
      const loc = hasLoc ? (fields.loc as string[]) : splitName(name);
      // An older Nixpkgs leaves out the quotes that a name needs. The id stays the one that other tools give it.
      const shown = hasLoc && mayNeedQuotes(name, loc) && name === loc.join(".") ? joinName(loc) : name;
      if (loc.length <= LIMITS.nesting)
        options.push({ id: idFromName(idPrefix + name), name: shown, loc, key, fields });
      else {
        const message = `this option's name has more than ${LIMITS.nesting} parts, so it is left out`;
        faults.push({ code: "nesting-too-deep", message, hint: "look for a submodule that holds itself", key });
      }
    }
  }
  return options;
}

const BARE_PARTS = /^[A-Za-z_][\w'-]*(?:\.(?:[A-Za-z_][\w'-]*|<name>|\*))*$/;

const hasDot = (part: string): boolean => part.includes(".");

/** A cheap test, since joining every name again would slow the check of a large manual. */
const mayNeedQuotes = (name: string, loc: string[]): boolean => !BARE_PARTS.test(name) || loc.some(hasDot);

const rankOf = (part: string): number => (part.startsWith("enable") ? 0 : part.startsWith("package") ? 1 : 2);

/** Orders names part by part: `enable…` first, then `package…`, then the rest, each group by code point. */
function compareLocs(a: string[], b: string[]): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  const left = a[index];
  const right = b[index];
  if (left === undefined || right === undefined) return a.length - b.length;
  let at = 0;
  while (left.charCodeAt(at) === right.charCodeAt(at)) at++;
  return rankOf(left) - rankOf(right) || (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1);
}

function separateIds(options: ListedOption[], faults: OptionFault[]): void {
  const owners = new Map<string, ListedOption>();
  const clashing = options.filter((option) => owners.has(option.id) || !owners.set(option.id, option));
  const suffixes = new Map<string, number>();
  for (const option of clashing) {
    const { id, key } = option;
    let suffix = suffixes.get(id) ?? 1;
    while (owners.has(`${id}-${suffix}`)) suffix++;
    suffixes.set(id, suffix);
    option.id = `${id}-${suffix}`;
    owners.set(option.id, option);
    const message = `${owners.get(id)?.name} has the id "${id}" already, so this one gets "${option.id}"`;
    faults.push({ code: "option-id-clash", message, key, hint: "rename one of the two options" });
  }
}
