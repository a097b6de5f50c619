import type { OptionList } from "../../core/model/book.js";
import type { Manual } from "../../core/model/manual.js";
import { isPlaceholder } from "../../core/model/name-tree.js";
import { type Option, textOfField } from "../../core/model/option.js";

interface Finding<Found> {
  option: Option;
  list: OptionList;
  found: Found;
}

/**
 * Searches the options that the book's author can mend and wants tested. A declaration that gives several options, as
 * that of a shared submodule does, is found once.
 */
export function ownOptions<Found>(
  { lists }: Manual,
  isTested: (file: string) => boolean,
  find: (option: Option) => Found | undefined,
): Finding<Found>[] {
  const findings: Finding<Found>[] = [];
  const seen = new Set<string>();
  for (const { list, section } of lists) {
    if (list.isRetired || !isTested(section.origin.file)) continue;
    for (const option of list.options) {
      const found = find(option);
      if (found === undefined || list.isForeign(option)) continue;
      const { file, line } = list.placeOf(option);
      const { name, loc, declarations, type, fields } = option;
      const inner = loc.slice(loc.findLastIndex((part) => part === "*" || isPlaceholder(part)) + 1);
      // In JSON each repetition has a line of its own, so only its description or its name in the submodule can tell.
      const description = textOfField(fields.description).trim();
      const mark = description ? [loc.at(-1), description] : inner.length > 0 ? inner : name;
      const declaration = file.endsWith(".nix") && line ? [file, line, loc.at(-1)] : [declarations, mark];
      const key = JSON.stringify([declaration, type, fields.example]);
      if (isTested(file) && !seen.has(key)) findings.push({ option, list, found });
      seen.add(key);
    }
  }
  return findings;
}
