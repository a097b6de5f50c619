// Counts the listings that `docbuild test` checked, and says why it skipped each other one.

import type { Range } from "../../core/diagnostics/lines.js";
import { rangeOf } from "../../core/diagnostics/lines.js";
import { placeInListing, tokensOf } from "../../core/model/listing.js";
import type { LinkPlace, Manual } from "../../core/model/manual.js";
import type { Code } from "../../core/model/nodes.js";
import type { Project } from "../../core/settings/project.js";
import { mayUseOtherModules, reasonToLeaveOut, withoutRepeats } from "./check-options.js";
import { syntaxFaultOf } from "./check-syntax.js";
import { overlap } from "./listings/analysis.js";
import { AssignmentMatcher } from "./listings/assignments.js";
import { parseListing } from "./listings/fragment.js";
import { mountsFor, type Spot, spotsIn } from "./listings/mounts.js";
import { LONGEST_READ, type ResolvedListings } from "./listings/resolver.js";
import { lacksResult } from "./results/assertions.js";
import { type Skipped, testedFiles } from "./skipped.js";
import type { Usage } from "./usage.js";

export interface Survey {
  checked: number;
  skipped: Skipped[];
  /** The `mounted-at` places that would let more listings be checked. */
  mounts: string[];
}

/** Goes through all Nix listings, and reports the whole ones that do not parse. */
export function surveyListings(manual: Manual, resolved: ResolvedListings, { settings, diagnostics }: Project): Survey {
  const isTested = testedFiles(settings);
  const usages = new Map(resolved.usages.map((usage) => [usage.node, usage]));
  const survey: Survey = { checked: 0, skipped: [], mounts: [] };
  const unmounted: Spot[] = [];
  const reasonToSkip = (node: Code, place: LinkPlace): string | undefined => {
    if (node.value.length > LONGEST_READ) return "too long";
    const fault = syntaxFaultOf(node);
    if (fault) {
      const message = fault.message.replaceAll("the file", "the listing");
      const hint =
        'correct it; if it is a fragment, write ... where something is left out, or "ignore" after the language';
      diagnostics.report(
        "invalid-example",
        message,
        placeInListing(node, fault.at ?? { offset: 0, length: 0 }, place.origin),
        hint,
      );
    }
    const usage = usages.get(node);
    if (!usage && (place.field === "default" || place.field === "example")) return "an option's value";
    if (manual.lacksOptions) return "a source of options cannot be read";
    const missed = spotsWithOptions(node, usage, resolved);
    unmounted.push(...missed);
    if (missed.length > 0) return "options at a place that is not mounted";
    const isForeign =
      usage &&
      !resolved.uses.get(node)?.length &&
      usage.unknown.every(({ module, remedy }) => module && !remedy().similar) &&
      mayUseOtherModules(usage, manual);
    return usage?.isConfiguration && !isForeign ? undefined : "sets no option of this manual";
  };
  const listings = manual.code.filter(({ node }) => node.type === "code");
  for (const { node, place } of withoutRepeats(listings, ({ node, place }) => ({ node, option: place.option }))) {
    // The results in a doc comment are counted one by one, elsewhere.
    if (node.type !== "code" || (place.section.exported && !lacksResult(node, place.section))) continue;
    const reason = reasonToLeaveOut(node, place.origin, isTested) ?? reasonToSkip(node, place);
    if (reason === undefined) survey.checked++;
    else survey.skipped.push({ place: place.origin.locate(rangeOf(node)), reason });
  }
  return { ...survey, mounts: mountsFor(unmounted) };
}

/** The spots of a listing that set one of the book's options by a name of several parts, and that nothing has looked at. */
function spotsWithOptions(node: Code, usage: Usage | undefined, { optionSets, uses }: ResolvedListings): Spot[] {
  const roots = optionSets.all.flatMap(({ tree, innerRoots, isExternal }) => (isExternal ? [] : [tree, ...innerRoots]));
  const ownsMeta = optionSets.all.some(({ ownsMeta }) => ownsMeta);
  const seen: Range[] = [...(uses.get(node) ?? []), ...(usage?.unknown ?? [])];
  return spotsIn(parseListing(tokensOf(node))).filter(({ way, call, assignment }) => {
    const parts = [...way, ...assignment.path.slice(0, 1)];
    if (
      (way.length === 0 && !call) ||
      way[0]?.name === "options" ||
      parts.some((part) => seen.some((range) => overlap(range, part)))
    )
      return false;
    if (assignment.path[0]?.name === "meta" && !ownsMeta) return false;
    return roots.some((root) => {
      const { uses, unknown } = new AssignmentMatcher(root, ownsMeta).ofModule({ type: "set", settings: [assignment] });
      const found = [
        ...uses.filter(({ named }) => named.loc.length > root.depth + 1),
        ...unknown.filter(({ before, remedy }) => before && remedy().similar?.startsWith(`${remedy().parent}.`)),
      ].filter((one) => !seen.some((range) => overlap(range, one)));
      if (found.length > 0) seen.push(...found, ...assignment.path.slice(0, 1));
      return found.length > 0;
    });
  });
}
