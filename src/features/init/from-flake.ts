// Writes down the manual that `docbuild flake.nix` builds.

import { dirname, join } from "node:path";
import type { ExtendedOutline, OutlineEntry } from "../../core/book/assembler.js";
import { recogniseSource } from "../../core/book/load.js";
import { shellWord } from "../../core/common/strings.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import { statOf, wayTo } from "../../core/host/paths.js";
import { type Book, childrenOf, type Section } from "../../core/model/book.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Settings } from "../../core/settings/settings.js";
import type { Context } from "../../feature.js";
import { loadBook } from "../../pipeline.js";
import { type Chapter, escaped, type FlakeManual, includeBlock } from "../flake/index.js";
import { SAMPLE } from "./sample.js";

export interface Starter {
  /** The new files, by their paths. */
  files: Map<string, string>;
  /** What to append to the outline of a book that is there. */
  outline?: ExtendedOutline;
  summary: string[];
}

/** The files of a flake's manual in `folder`. If the flake's book lies there, they are more chapters for that. */
export async function starterOf(folder: string, context: Context): Promise<Starter | undefined> {
  const { settings, features } = context;
  const book = await loadBook(context);
  const manual = book?.data.flake;
  if (!book || !manual) return undefined;
  if (book.sections.length === 1 && book.files.size === 0) return sampleIn(folder);
  const { outlineWith } = await recogniseSource(context, features);
  const flake = settings.flake as string;
  const added = manual.chapters.filter(({ emptyPage }) => !emptyPage);
  const outline = await outlineWith?.(added.map(entryOf), context);
  if (outline && (folder === settings.folder || folder === outline.folder)) {
    const files = new Map(chapterFiles(manual.chapters, outline.folder, flake, () => []));
    // The book's links follow from its own file and from git, so it needs settings only for further arguments.
    const config = join(settings.folder, "docbuild.json");
    if (settings.args && !statOf(config)) files.set(config, json({ args: wayTo(settings.folder, settings.args) }));
    return {
      files,
      outline: { ...outline, ending: added.length > 0 ? outline.ending : "" },
      summary: [...book.summary, ...ignoredAmong(files, context)],
    };
  }
  const home = shellWord(displayPath(settings.folder));
  const aboutBook = `The book is not part of this manual. "docbuild init ${home}" adds these chapters to it instead.`;
  return {
    files: new Map([
      [join(folder, "manual.md"), rootFile(manual, outlineWith ? undefined : book, folder)],
      ...chapterFiles(manual.chapters, folder, flake, includesOf),
      [join(folder, "docbuild.json"), json({ dialect: "github", ...configurationOf(settings, folder) })],
    ]),
    summary: [...book.summary, ...(outlineWith ? [aboutBook] : [])],
  };
}

export const sampleIn = (folder: string): Starter => ({
  files: new Map(Object.entries(SAMPLE).map(([name, text]) => [join(folder, name), text])),
  summary: [],
});

/** Names the new files that git ignores, as it often does a generated page of options. A fresh clone would lack them. */
const ignoredAmong = (files: Starter["files"], { publication, settings }: Context): string[] =>
  [...files.keys()]
    .filter((file) => publication.isIgnored(file, settings.flake as string))
    .map((file) => `git ignores ${displayPath(file)}. Remove that rule, since the file is now a source.`);

const json = (value: Configuration): string => `${JSON.stringify(value, null, 2)}\n`;

const entryOf = ({ title, stem, children }: Chapter): OutlineEntry => ({
  title,
  file: `${stem}.md`,
  children: children.map(entryOf),
});

const pageBlock = (file: string, page: string, label?: string): string =>
  includeBlock(`chapters html:into-file=//${page}${label ? ` label="${label.replace(/["`]/g, "'")}"` : ""}`, file);

const includesOf = (chapters: Chapter[]): string[] =>
  chapters.map(({ stem }) => pageBlock(`${stem}.md`, `${stem}.html`));

function chapterFiles(
  chapters: Chapter[],
  folder: string,
  flake: string,
  blocksFor: (children: Chapter[]) => string[],
): [string, string][] {
  return chapters.flatMap(({ stem, textFrom, children }) => [
    [
      join(folder, `${stem}.md`),
      textFrom(wayTo(dirname(join(folder, stem)), flake) || ".") +
        blocksFor(children)
          .map((block) => `\n${block}\n`)
          .join(""),
    ] as [string, string],
    ...chapterFiles(children, folder, flake, blocksFor),
  ]);
}

/** `book` has the guides, unless they are another tool's book. */
function rootFile(manual: FlakeManual, book: Book | undefined, folder: string): string {
  const { readme, description, chapters } = manual;
  const hasTitle = book ? book.root.position !== undefined : readme !== undefined;
  const title = hasTitle ? undefined : (book?.root.label ?? manual.title ?? "Documentation");
  const fields = Object.entries({ title, description }).filter(([, value]) => value !== undefined);
  return `${[
    fields.length > 0 && ["---", ...fields.map(([key, value]) => `${key}: ${JSON.stringify(value)}`), "---"].join("\n"),
    !readme && description !== title && description && escaped(description),
    readme && `\`\`\`{include} ${wayTo(folder, readme)}\n:relative-docs:\n:relative-images:\n\`\`\``,
    ...(book ? guidesUnder(book.root) : []).map(({ origin, page, label }) =>
      pageBlock(wayTo(folder, origin.file), page, label),
    ),
    ...includesOf(chapters),
  ]
    .filter(Boolean)
    .join("\n\n")}\n`;
}

/** The pages that no other file places. */
function guidesUnder(parent: Section): Section[] {
  return childrenOf(parent).flatMap((section) => [
    ...(section.kind === "page" ? [section] : []),
    ...(section.kind === "group" || section.kind === "page" ? guidesUnder(section) : []),
  ]);
}

function configurationOf(settings: Settings, folder: string): Configuration {
  const { sourceRoot, sourceUrl, editUrl, revision, link = {}, args } = settings;
  return {
    sourceRoot: wayTo(folder, sourceRoot[0] as string) || ".",
    sourceUrl,
    editUrl,
    revision: sourceUrl && revision,
    args: args && wayTo(folder, args),
    link: Object.keys(link).length > 0 ? link : undefined,
  };
}
