import { blocksOf, type Section, titleOf } from "../book/model.js";
import { NAMES, type NameRow, type NamesFile, type TextFile, textName } from "../browser/search/format.js";
import { textOfField } from "../read/options/entry.js";
import { idFromName } from "../tree/option-id.js";
import { lineOf } from "../tree/text.js";
import { dataFile, themeFile } from "./assets.js";
import type { Entries } from "./entries/index.js";
import type { PreparedEntry } from "./entries/prepare.js";
import type { SiteFile, SitePlan } from "./look.js";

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

function trailOf(section: Section | undefined): string {
  if (!section?.parent) return "";
  const above = trailOf(section.parent);
  return (above && `${above} › `) + (section.label ?? titleOf(section));
}

/** A function's type, from the listing under its "Type" heading. */
function signatureOf(section: Section): string {
  const blocks = blocksOf(section);
  const index = blocks.findIndex(
    (block) => block.type === "heading" && /^(type|signature)/i.test(lineOf(block.children)),
  );
  return index < 0 ? "" : lineOf(blocks.slice(index + 1, index + 2));
}

const searchedBlocks = (section: Section): ReturnType<typeof blocksOf> =>
  blocksOf(section).filter((block) => section.kind !== "function" || block.type !== "div" || block.look !== "folded");

/** The names of all sections, functions and options in one file, and their texts in pieces. */
export function searchFiles({ book, layouts: [layout] }: SitePlan, entries: Entries): SiteFile[] {
  const options = book.lists.flatMap(({ list }) => list.file.options);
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
    ...piecesOf(book.sections, SECTIONS_PER_PIECE, 0, (section) => lineOf(searchedBlocks(section))),
    ...piecesOf(options, OPTIONS_PER_PIECE, book.sections.length, (option) => {
      const entry = entries.get(option) as PreparedEntry;
      return "html" in entry ? entry.text : lineOf(entry.description);
    }),
  ];
  const names = (): NamesFile => {
    const strings = new Table();
    const pageOf = (holder: object): number => strings.indexOf(layout.homes.get(holder)?.name ?? "");
    const sections = book.sections.map((section): NameRow => {
      const isFunction = section.kind === "function";
      const type = strings.indexOf(isFunction ? signatureOf(section) : "");
      const row: NameRow = [
        titleOf(section),
        pageOf(section),
        type,
        section.id,
        strings.indexOf(trailOf(section.parent)),
      ];
      if (isFunction) row.push(section.aliases ?? []);
      return row;
    });
    const lists = book.lists.map(({ list: { file }, section }) => {
      const { idPrefix } = file.source.request;
      const rows = file.options.map((option): NameRow => {
        const row: NameRow = [
          option.name,
          pageOf(option),
          strings.indexOf(textOfField(option.fields.type).slice(0, 120)),
        ];
        if (option.id !== idFromName(idPrefix + option.name)) row.push(option.id);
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
