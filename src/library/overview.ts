import { labelOf } from "../core/addresses/labels.js";
import { childrenOf, proseBlocksOf, type Section } from "../core/model/book.js";
import type { Manual } from "../core/model/manual.js";
import type { Block } from "../core/model/nodes.js";
import { blocksOfProse, type Prose } from "../core/model/option.js";
import { signatureOf, titleOf } from "../core/model/sections.js";
import { lineOf, textOf } from "../core/model/text.js";
import type { LoadedFunction, LoadedId, LoadedManual, LoadedOption, LoadedSection } from "./overview-types.js";

/** A manual as the library shows it to others. */
export function overviewOf(manual: Manual): LoadedManual {
  const { root, sections, lists, targets, resolution } = manual;
  const words = (blocks: Block[]): string =>
    textOf(blocks, resolution)
      .replace(/\n{3,}/g, "\n\n")
      .trim();
  const shown = (value: string | Prose | undefined): string | undefined =>
    typeof value === "object" ? words(blocksOfProse(value)) : value;
  const outlineOf = (section: Section): LoadedSection => ({
    kind: section.kind,
    title: titleOf(section, resolution),
    id: resolution.idOf(section),
    page: section.page,
    children: childrenOf(section).map(outlineOf),
  });
  const ids = Array.from(targets.all(), (target): LoadedId => {
    const { id, page, kind } = target;
    return { id, page, kind, label: lineOf(labelOf(target, resolution), resolution) };
  });
  const options = lists.flatMap(({ list, section: { page } }) =>
    list.options.map(
      ({ id, name, loc, type, isReadOnly, description, ...values }): LoadedOption => ({
        id,
        page,
        name,
        loc,
        type,
        readOnly: isReadOnly,
        description: shown(description) ?? "",
        default: shown(values.default),
        example: shown(values.example),
      }),
    ),
  );
  const functions = sections
    .filter(({ kind }) => kind === "function")
    .map(
      (section): LoadedFunction => ({
        id: targets.of(section).id,
        page: section.page,
        name: titleOf(section, resolution),
        aliases: section.aliases ?? [],
        type: signatureOf(section, resolution) || undefined,
        description: words(proseBlocksOf(section)),
      }),
    );
  return frozen({ outline: outlineOf(root), ids, options, functions });
}

function frozen<T>(value: T): T {
  if (typeof value === "object" && value !== null) for (const inner of Object.values(value)) frozen(inner);
  return Object.freeze(value);
}
