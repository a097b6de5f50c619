import type { Diagnostics } from "../../core/diagnostics/collector.js";
import { type Range, rangeOf } from "../../core/diagnostics/lines.js";
import type { Origin, Place } from "../../core/diagnostics/origin.js";
import { nearest } from "../../core/diagnostics/suggest.js";
import { blocksOf } from "../../core/model/book.js";
import { placeInListing } from "../../core/model/listing.js";
import type { Manual } from "../../core/model/manual.js";
import { splitName } from "../../core/model/name-tree.js";
import type { Code, Role } from "../../core/model/nodes.js";
import type { Option } from "../../core/model/option.js";
import { blocksOfProse, textOfField } from "../../core/model/option.js";
import { AS_WRITTEN } from "../../core/model/resolution.js";
import { titleOf } from "../../core/model/sections.js";
import { lineOf } from "../../core/model/text.js";
import type { Settings } from "../../core/settings/settings.js";
import { checkValues } from "./check-values.js";
import { testedFiles } from "./skipped.js";
import type { UnknownName, Usage } from "./usage.js";

const SYSTEMS = /NixOS|nix-darwin|Home[ -]Manager|\bsystem(?:-wide|[ -]level| configuration)/gi;

/**
 * Whether a listing imports modules, or the text around it names a system, such as Home Manager, that the book's title
 * does not.
 */
export function mayUseOtherModules({ node, section, option }: Usage, { root, resolution }: Manual): boolean {
  if (/^\s*\{?\s*(imports|modules)\s*=/m.test(node.value)) return true;
  const around = lineOf(option ? blocksOfProse(option.description) : blocksOf(section), resolution);
  const title = titleOf(root, resolution).toLowerCase().replace("-", " ");
  return (around.match(SYSTEMS) ?? []).some((system) => !title.includes(system.toLowerCase().replace("-", " ")));
}

function hintAbout(
  { successor, newName, retired, similar, parent }: ReturnType<UnknownName["remedy"]>,
  isRole: boolean,
): string {
  if (successor) return `it is called ${newName ?? successor.name} now`;
  if (retired) return `it was removed: ${lineOf(blocksOfProse(retired.description), AS_WRITTEN)}`;
  if (similar) return `did you mean ${similar}?`;
  return `see what there is under ${parent}; ${isRole ? "if it is no option, drop the role" : 'if it is meant so, write "ignore" after the language'}`;
}

/** Whether the first unknown part of a name is spelled like that of `similar`, which may only share its last part. */
function isMisspelt({ name, before = 0 }: UnknownName, similar = ""): boolean {
  return nearest(splitName(name)[before] ?? "", splitName(similar).slice(before, before + 1)) !== undefined;
}

/** Keeps one of the texts that siblings with a shared submodule repeat, since the author wrote it once. */
export function withoutRepeats<Item>(
  items: readonly Item[],
  partsOf: (item: Item) => { node: { value: string }; option?: Option },
): Item[] {
  const seen = new Map<string, Option>();
  return items.filter((item) => {
    const { node, option } = partsOf(item);
    if (!option || option.declarations.length === 0) return true;
    const key = JSON.stringify([
      option.declarations[0],
      option.loc.at(-1),
      textOfField(option.fields.description),
      node.value,
    ]);
    if (!seen.has(key)) seen.set(key, option);
    return seen.get(key) === option;
  });
}

/** Why the author keeps a listing or a role from the test, if they do. */
export function reasonToLeaveOut(
  node: Code | Role,
  { file }: Origin,
  isTested: (file: string) => boolean,
): string | undefined {
  if (node.type === "code" && node.isIgnored) return "marked ignore";
  return isTested(file) && (node.type !== "code" || isTested(node.source?.file ?? file)) ? undefined : "untested";
}

/** Reports the options that listings and roles name and the book lacks, and the values that their types cannot take. */
export function checkOptions(
  usages: readonly Usage[],
  manual: Manual,
  settings: Settings,
  diagnostics: Diagnostics,
): void {
  const isTested = testedFiles(settings);
  const placeOf = ({ node, origin }: Usage, at: Range): Place =>
    node.type === "code" ? placeInListing(node, at, origin) : origin.locate(rangeOf(node));
  for (const usage of withoutRepeats(usages, (usage) => usage)) {
    const { node, origin, unknown, given } = usage;
    const isRole = node.type === "role";
    if (reasonToLeaveOut(node, origin, isTested)) continue;
    for (const name of manual.lacksOptions ? [] : unknown) {
      const remedy = name.remedy();
      const [message, place] = [`there is no option ${name.name}`, placeOf(usage, name)];
      const isTypo = remedy.similar?.startsWith(`${remedy.parent}.`);
      if (name.module && !isTypo && mayUseOtherModules(usage, manual)) continue;
      const mayBeElsewhere =
        (name.module === "among few" && !remedy.similar) ||
        (name.mayBeOfHost && !(isTypo && isMisspelt(name, remedy.similar)));
      if (name.isFreeForm)
        diagnostics.warn(
          "unknown-option",
          `${message}, so this is a key of its own in ${remedy.parent}`,
          place,
          hintAbout(remedy, isRole),
        );
      else if (!mayBeElsewhere) diagnostics.report("unknown-option", message, place, hintAbout(remedy, isRole));
      else
        diagnostics.warn(
          "unknown-option",
          `${message} in this manual`,
          place,
          "if it is in another, give --external INVENTORY=URL",
        );
    }
    checkValues(given, (at) => placeOf(usage, at), diagnostics);
  }
}
