import { isDeepStrictEqual } from "node:util";
import { INNER_SEPARATOR } from "../addresses/local-ids.js";
import type { Section } from "../model/book.js";
import type { Option } from "../model/option.js";
import { indexOptions } from "../model/option-targets.js";
import { indexOutline } from "../model/outline.js";

/**
 * Leaves an option that stands in several lists to the first of them. The others only show a copy, so that whatever
 * counts or compares options meets it once. Different options with one id stay, and are reported when ids are given out.
 */
export function separateRepeats(root: Section): void {
  const { lists } = indexOutline(root);
  if (indexOptions(...lists.map(({ list }) => list.options)).repeats.length === 0) return;
  const firsts = new Map<string, { option: Option; page: string; count: number }>();
  for (const { list, section } of lists) {
    const shown = list.options.map((option): Option => {
      const first = firsts.get(option.id);
      if (!first) firsts.set(option.id, { option, page: section.page, count: 1 });
      if (first?.option.name !== option.name || !isDeepStrictEqual(first.option.fields, option.fields)) return option;
      return { ...first.option, id: option.id + INNER_SEPARATOR + ++first.count, original: first };
    });
    const options = shown.filter(({ original }) => !original);
    if (options.length < shown.length) section.content[section.content.indexOf(list)] = { ...list, options, shown };
  }
}
