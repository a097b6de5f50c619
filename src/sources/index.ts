import type { Configuration } from "../config/configuration.js";
import type { Project } from "../config/project.js";
import { Diagnostics, FatalError } from "../diagnostics/collector.js";
import { Files } from "../host/files.js";
import { Publication } from "../host/publication.js";
import type { Book, Section } from "../model/book.js";
import { text } from "../model/nodes.js";
import { Assembler } from "./assembler.js";
import { BOOK } from "./book.js";
import { PLAIN_FOLDER, SINGLE_FILE } from "./folder.js";
import { reportIdleExclusions } from "./folder-scan.js";
import { readFooter } from "./footer.js";
import { expand } from "./includes.js";
import { MDBOOK } from "./mdbook/index.js";
import { NDG_FOLDER } from "./ndg/index.js";
import { OPTIONS_FILE } from "./options/file.js";
import { type SourceDialect, Texts } from "./texts.js";

/** A kind of thing that a book can be made from. */
export interface Source {
  /** What `--source-kind` calls it. */
  kind?: Configuration["sourceKind"];
  /** What the summary calls it. */
  description: string;
  recognises(project: Project): boolean;
  /** Of its Markdown files. */
  dialect: SourceDialect | ((project: Project) => SourceDialect);
  /** The root of the outline. Undefined if that cannot be read, which is then reported. */
  load(assembler: Assembler): Promise<Section | undefined>;
  isExcerpt?: boolean;
}

/** The first that recognises a path loads it. */
const SOURCES: Source[] = [OPTIONS_FILE, MDBOOK, NDG_FOLDER, BOOK, SINGLE_FILE, PLAIN_FOLDER];

/** Reads the source and all that it includes into one outline. A command that knows the kind of its source gives it. */
export async function loadBook(project: Project, kind?: Source): Promise<Book | undefined> {
  const { settings } = project;
  const source = kind ?? sourceOf(project);
  reportIdleExclusions(project);
  const { dialect, isExcerpt = false } = source;
  const texts = new Texts(project, typeof dialect === "function" ? dialect(project) : dialect);
  const assembler = new Assembler(project, texts, expand);
  const root = await source.load(assembler);
  if (!root) return undefined;
  // A front page's own heading is content, and stays.
  if (settings.title && !root.position) root.title = [text(settings.title)];
  const { files, attachments, moves } = assembler;
  const book: Book = {
    kind: source.description,
    attachmentFolder: assembler.attachmentFolder,
    root,
    sections: [],
    lists: [],
    files,
    pages: new Map(),
    attachments,
    moves,
    isExcerpt,
  };
  survey(root, book, { appendices: 0 });
  return { ...book, lacksOptions: assembler.lacksOptions, footer: readFooter(project) };
}

function sourceOf(project: Project): Source {
  const { sourceKind, source, folder } = project.settings;
  // What is wrong with a file, or left out, is for the source that reads it to say.
  const host = { ...project, diagnostics: new Diagnostics() };
  const files = new Files(host, project.files.confinement);
  const probe: Project = { ...host, files, publication: new Publication(project.settings, files, host) };
  const candidates = SOURCES.filter(({ kind }) => !sourceKind || !kind || kind === sourceKind);
  if (source !== folder && (sourceKind === "mdbook" || sourceKind === "ndg"))
    throw new FatalError(
      "no-source",
      `a source of the kind ${sourceKind} is a folder`,
      { file: source },
      "name its folder",
    );
  return candidates.find((one) => one.recognises(probe)) ?? (candidates.at(-1) as Source);
}

/** Lists the sections in reading order, and gives appendices their letters on the way. */
function survey(section: Section, book: Book, counts: { appendices: number }): void {
  if (section.kind !== "group") book.sections.push(section);
  if (section.kind !== "group" && !book.pages.has(section.page)) book.pages.set(section.page, section);
  if (section.kind === "appendix") section.letter = letters(counts.appendices++);
  for (const item of section.content) {
    if (item.type === "section") survey(item, book, counts);
    else if (item.type === "options") book.lists.push({ list: item, section });
  }
}

/** A to Z, then AA. */
const letters = (index: number): string =>
  (index < 26 ? "" : letters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
