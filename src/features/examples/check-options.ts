import type { Diagnostics } from "../../core/diagnostics/collector.js";
import { type Range, rangeOf } from "../../core/diagnostics/lines.js";
import type { Place } from "../../core/diagnostics/origin.js";
import { blocksOf } from "../../core/model/book.js";
import { placeInListing } from "../../core/model/listing.js";
import type { Manual } from "../../core/model/manual.js";
import { blocksOfProse } from "../../core/model/option.js";
import { AS_WRITTEN } from "../../core/model/resolution.js";
import { titleOf } from "../../core/model/sections.js";
import { lineOf } from "../../core/model/text.js";
import type { Settings } from "../../core/settings/settings.js";
import { checkValues } from "./check-values.js";
import type { Tally } from "./tally.js";
import { testedFiles } from "./tally.js";
import type { UnknownName, Usage } from "./usage.js";

const SYSTEMS = /NixOS|nix-darwin|Home[ -]Manager|\bsystem(?:-wide|[ -]level| configuration)/gi;

/**
 * Whether a listing imports modules, or the text around it names a system, such as Home Manager, that the book's title
 * does not.
 */
function mayUseOtherModules({ node, section, option }: Usage, { root, resolution }: Manual): boolean {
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

/** Reports the options that listings and roles name and the book lacks, and the values that their types cannot take. */
export function checkOptions(
  usages: readonly Usage[],
  manual: Manual,
  settings: Settings,
  diagnostics: Diagnostics,
): Tally {
  const isTested = testedFiles(settings);
  const tally = { checked: 0, skipped: 0 };
  const placeOf = ({ node, origin }: Usage, at: Range): Place =>
    node.type === "code" ? placeInListing(node, at, origin) : origin.locate(rangeOf(node));
  for (const usage of usages) {
    const { node, origin, unknown, given } = usage;
    const isRole = node.type === "role";
    const isLeftOut =
      !isTested(origin.file) || (!isRole && (node.isIgnored || !isTested(node.source?.file ?? origin.file)));
    if (!isRole) tally[isLeftOut ? "skipped" : "checked"]++;
    if (isLeftOut) continue;
    for (const name of manual.lacksOptions ? [] : unknown) {
      const remedy = name.remedy();
      const [message, place] = [`there is no option ${name.name}`, placeOf(usage, name)];
      const isTypo = remedy.similar?.startsWith(`${remedy.parent}.`);
      if (name.module && !isTypo && mayUseOtherModules(usage, manual)) continue;
      if (name.module !== "among few" || remedy.similar)
        diagnostics.report("unknown-option", message, place, hintAbout(remedy, isRole));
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
  return tally;
}
