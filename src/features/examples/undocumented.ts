import type { Diagnostics } from "../../core/diagnostics/collector.js";
import { displayPlace } from "../../core/diagnostics/origin.js";
import type { Manual } from "../../core/model/manual.js";
import { type Option, textOfField } from "../../core/model/option.js";
import { ownOptions } from "./own-options.js";

/** An empty description, or the one that older releases of Nixpkgs put in its place. */
const NO_DESCRIPTION = /^\s*(This option has no description\.\s*)?$/;

const lacksDescription = ({ fields, loc }: Option): true | undefined =>
  (NO_DESCRIPTION.test(textOfField(fields.description)) && !loc.some((part) => part.startsWith("_"))) || undefined;

/** Warns of the options without a description, and of the exported functions without a doc comment. */
export function checkDocumented(manual: Manual, isTested: (file: string) => boolean, diagnostics: Diagnostics): void {
  for (const { option, list } of ownOptions(manual, isTested, lacksDescription)) {
    const place = { ...list.placeOf(option), subject: undefined };
    const hint = "give it one, or hide it with internal = true";
    diagnostics.report("undocumented", `the option ${option.name} has no description`, place, hint);
  }
  const seen = new Set<string>();
  for (const { undocumented = [], origin } of manual.sections) {
    for (const { name, place } of isTested(origin.file) ? undocumented.flatMap((find) => find()) : []) {
      if (!isTested(place.file) || seen.has(displayPlace(place))) continue;
      seen.add(displayPlace(place));
      const hint = "put a /** … */ comment above it, or start its name with _ if it is private";
      diagnostics.report("undocumented", `the function ${name} has no doc comment`, place, hint);
    }
  }
}
