import { openObject, rowsInPieces, StringTable } from "../../core/common/json-pieces.js";
import { shortened } from "../../core/common/strings.js";
import {
  blocksOf,
  childrenOf,
  isFunction,
  type OptionList,
  proseBlocksOf,
  type Section,
} from "../../core/model/book.js";
import type { Manual } from "../../core/model/manual.js";
import type { Block } from "../../core/model/nodes.js";
import { blocksOfProse, type Option, type Prose, textOfField } from "../../core/model/option.js";
import { idFromName } from "../../core/model/option-id.js";
import { signatureOf, titleOf } from "../../core/model/sections.js";
import { lineOf, onOneLine, textOf } from "../../core/model/text.js";
import type { SiteExtension } from "../../core/site/files.js";
import type { OutputFile } from "../../core/site/output.js";
import { dataFile, dataFileInPieces, themeFile } from "../../core/site/pages/assets.js";
import type { Layout } from "../../core/site/pages/layout.js";
import type { Site } from "../../core/site/pages/site.js";
import { type NameRow, type NamesFile, namesName, packWeights, type TextFile, textName } from "./engine/format.js";
import { furtherWordsIn } from "./further-words.js";
import { inputsIn, isFileName, scopeOfList } from "./scope-names.js";
import { searchWeights } from "./weights.js";

/** The entries in one text file: few enough that indexing a file never delays a keystroke. */
const OPTIONS_PER_PIECE = 1_250;
const SECTIONS_PER_PIECE = 150;
const LONGEST_DEFAULT = 60;
const LONGEST_TYPE = 120;

/** Titles that always get their parent's title as a prefix, since they say nothing alone. */
const VAGUE_TITLE = /^(type|examples?|inputs?|outputs?|arguments?|parameters?|returns?|return value|notes?)$/i;

const isInFunction = ({ parent }: Section): boolean =>
  parent !== undefined && (isFunction(parent) || isInFunction(parent));

const blocksUnder = (section: Section): Block[] =>
  childrenOf(section).flatMap((child) => [...blocksOf(child), ...blocksUnder(child)]);

function piecesOf<T>(
  items: readonly T[],
  size: number,
  fileOf: (some: T[], first: number) => TextFile,
): (() => TextFile)[] {
  return Array.from(
    { length: Math.ceil(items.length / size) },
    (_, piece) => () => fileOf(items.slice(piece * size, (piece + 1) * size), piece * size),
  );
}

/** The names of all sections, functions and options in one file, and their texts in pieces. */
export async function searchFiles(
  { manual, project, layouts: [layout] }: Site,
  extensions: readonly SiteExtension[],
): Promise<OutputFile[]> {
  const { resolution } = manual;
  // A function's subsections are searched as part of the function's own entry.
  const sections = manual.sections.filter((section) => !isInFunction(section));
  const options = ([] as Option[]).concat(...manual.lists.map(({ list }) => list.options));
  const textOfSection = (section: Section): string =>
    lineOf([...proseBlocksOf(section), ...(isFunction(section) ? blocksUnder(section) : [])], resolution);
  const lineOfProse = (prose: Prose): string => onOneLine(prose.bareWords ?? textOf(blocksOfProse(prose), resolution));
  const defaultOf = ({ default: value = "" }: Option): string => {
    const whole = typeof value === "string" ? value : lineOfProse(value);
    return shortened(whole.slice(0, 10 * LONGEST_DEFAULT).replace(/\s+/g, " "), LONGEST_DEFAULT);
  };
  const pieces = [
    ...piecesOf(sections, SECTIONS_PER_PIECE, (some, first) => ({
      first,
      texts: some.map(textOfSection),
      further: some.map(({ keywords = [] }) => keywords.join(" ")),
    })),
    ...piecesOf(options, OPTIONS_PER_PIECE, (some, first) => ({
      first: sections.length + first,
      texts: some.map(({ description }) => (description ? lineOfProse(description) : "")),
      defaults: some.map(defaultOf),
      further: some.map((option) => furtherWordsIn(manual).of(option)),
    })),
  ];
  const bookTitle = project.settings.title ?? titleOf(manual.root, resolution);
  const title = bookTitle && !isFileName(bookTitle) ? bookTitle : undefined;
  const inputs = inputsIn(sections, manual);
  const taken = [title ?? "", ...(inputs ?? []).map(({ name }) => name)];
  const others = project.settings.external
    ? await (await import("./other-manuals.js")).readOtherManuals(project, extensions, taken)
    : [];
  const names = (): Iterable<string> =>
    printNames(sections, manual, layout, {
      version: 1,
      // An input may have the book's name, and each scope needs its own.
      title: inputs?.some(({ name }) => name === title) ? undefined : title,
      inputs,
      others: others.length > 0 ? others.map(({ names }) => names.title ?? "") : undefined,
      weights: packWeights(searchWeights(manual, sections, options)),
      pieceCount: pieces.length,
    });
  return [
    themeFile("docbuild-search.js"),
    dataFileInPieces(namesName(), names),
    ...pieces.map((piece, index) => dataFile(textName(index), piece)),
    ...others.flatMap(({ names, texts }, index) => [
      dataFile(namesName(index + 1), () => names),
      ...texts.map((text, piece) => dataFile(textName(piece, index + 1), () => text)),
    ]),
  ];
}

/** Prints a `NamesFile` in pieces. The string table comes last, since printing the rows fills it. */
function* printNames(
  sections: Section[],
  manual: Manual,
  layout: Layout,
  rest: Omit<NamesFile, "strings" | "sections" | "lists">,
): Iterable<string> {
  const { resolution, targets } = manual;
  const strings = new StringTable();
  const pageOf = (parent: object): number => strings.indexOf(layout.homes.get(parent)?.name ?? "");
  const trailOf = (section: Section | undefined): string => {
    if (!section?.parent) return "";
    const above = trailOf(section.parent);
    return (above && `${above} › `) + (section.label ?? titleOf(section, resolution));
  };
  const uses = new Map<string, number>();
  for (const title of sections.map((section) => titleOf(section, resolution)))
    uses.set(title, (uses.get(title) ?? 0) + 1);
  const clearTitleOf = (section: Section): string => {
    const title = titleOf(section, resolution);
    const isRepeated = section.kind === "section" && section.parent?.parent && (uses.get(title) ?? 0) > 1;
    return section.parent && (isRepeated || VAGUE_TITLE.test(title))
      ? `${clearTitleOf(section.parent)} › ${title}`
      : title;
  };
  const sectionRows = sections.map((section): NameRow => {
    const [page, { id }, place] = [pageOf(section), targets.of(section), strings.indexOf(trailOf(section.parent))];
    if (!isFunction(section)) return [clearTitleOf(section), page, strings.indexOf(""), id, place];
    const type = strings.indexOf(signatureOf(section, resolution));
    return [titleOf(section, resolution), page, type, id, place, section.aliases ?? []];
  });
  function* rowsOf({ options, idPrefix, isRetired }: OptionList): Iterable<NameRow> {
    for (const option of options) {
      const type = isRetired ? resolution.words.removed : textOfField(option.fields.type).slice(0, LONGEST_TYPE);
      const row: NameRow = [option.name, pageOf(option), strings.indexOf(type)];
      if (option.formerNames) row.push(option.id, -1, option.formerNames);
      else if (option.id !== idFromName(idPrefix + option.name)) row.push(option.id);
      yield row;
    }
  }
  yield `${openObject({ ...rest, sections: sectionRows })},"lists":[`;
  for (const [index, { list, section }] of manual.lists.entries()) {
    const about = { idPrefix: list.idPrefix, place: trailOf(section), ...scopeOfList(section, manual) };
    yield `${index > 0 ? "," : ""}${openObject(about)},"rows":[`;
    yield* rowsInPieces(rowsOf(list));
    yield "]}";
  }
  yield `],"strings":${JSON.stringify(strings.values())}}`;
}
