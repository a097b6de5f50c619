import { proseBlocksOf, type Section, signatureOf, titleOf } from "../../model/book.js";
import { blocksOfProse, textOfField } from "../../model/option.js";
import { idFromName } from "../../model/option-id.js";
import { lineOf } from "../../model/text.js";
import { NAMES, type NameRow, type NamesFile, type TextFile, textName } from "../../search/format.js";
import type { OutputFile } from "../output.js";
import { dataFile, themeFile } from "../pages/assets.js";
import type { Site } from "../pages/index.js";

/** Small enough that reading one never holds up a keystroke. */
const OPTIONS_PER_PIECE = 2_500;
const SECTIONS_PER_PIECE = 300;

/** Gives each distinct string a number. */
class Table {
  readonly #indices = new Map<string, number>();

  indexOf(value: string): number {
    if (!this.#indices.has(value)) this.#indices.set(value, this.#indices.size);
    return this.#indices.get(value) as number;
  }

  values(): string[] {
    return [...this.#indices.keys()];
  }
}

/** The names of all sections, functions and options in one file, and their texts in pieces. */
export function searchFiles({ manual, layouts: [layout] }: Site): OutputFile[] {
  const { resolution, targets } = manual;
  const options = manual.lists.flatMap(({ list }) => list.options);
  const trailOf = (section: Section | undefined): string => {
    if (!section?.parent) return "";
    const above = trailOf(section.parent);
    return (above && `${above} › `) + (section.label ?? titleOf(section, resolution));
  };
  const piecesOf = <T>(
    items: readonly T[],
    size: number,
    first: number,
    textOf: (item: T) => string,
  ): (() => TextFile)[] =>
    Array.from({ length: Math.ceil(items.length / size) }, (_, piece) => () => ({
      first: first + piece * size,
      texts: items.slice(piece * size, (piece + 1) * size).map(textOf),
    }));
  const pieces = [
    ...piecesOf(manual.sections, SECTIONS_PER_PIECE, 0, (section) => lineOf(proseBlocksOf(section), resolution)),
    ...piecesOf(options, OPTIONS_PER_PIECE, manual.sections.length, ({ description }) =>
      lineOf(blocksOfProse(description), resolution),
    ),
  ];
  const names = (): NamesFile => {
    const strings = new Table();
    const pageOf = (holder: object): number => strings.indexOf(layout.homes.get(holder)?.name ?? "");
    const sections = manual.sections.map((section): NameRow => {
      const isFunction = section.kind === "function";
      const type = strings.indexOf(isFunction ? signatureOf(section, resolution) : "");
      const row: NameRow = [
        titleOf(section, resolution),
        pageOf(section),
        type,
        targets.of(section).id,
        strings.indexOf(trailOf(section.parent)),
      ];
      if (isFunction) row.push(section.aliases ?? []);
      return row;
    });
    const lists = manual.lists.map(({ list, section }) => {
      const { idPrefix } = list;
      const rows = list.options.map((option): NameRow => {
        const row: NameRow = [
          option.name,
          pageOf(option),
          strings.indexOf(list.isRetired ? resolution.words.removed : textOfField(option.fields.type).slice(0, 120)),
        ];
        if (option.formerNames) row.push(option.id, -1, option.formerNames);
        else if (option.id !== idFromName(idPrefix + option.name)) row.push(option.id);
        return row;
      });
      return { idPrefix, place: trailOf(section), rows };
    });
    return { version: 1, strings: strings.values(), sections, lists, pieceCount: pieces.length };
  };
  return [
    themeFile("docbuild-search.js"),
    dataFile(NAMES, names),
    ...pieces.map((piece, index) => dataFile(textName(index), piece)),
  ];
}
