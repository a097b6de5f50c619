import { join } from "node:path";
import type { Settings } from "../config/settings.js";
import { FatalError } from "../diagnostics/collector.js";
import { displayPath, FileOrigin } from "../diagnostics/origin.js";

import type { Inputs } from "../read/inputs.js";
import { readMarkdown } from "../read/markdown/index.js";
import { text } from "../tree/nodes.js";
import { walk } from "../tree/walk.js";
import { Assembler } from "./assembler.js";
import { expand, includedFiles } from "./includes/index.js";
import { ALL_OPTIONS, announceOptions, loadOptions } from "./includes/options.js";
import type { Book, OptionSource, Section } from "./model.js";
import { addNav } from "./nav.js";
import { assembleFolder } from "./plain-folder.js";
import { Sources } from "./sources.js";

export interface AssembleOptions {
  /** The source file is a book's root, even if it includes nothing. */
  isBook?: boolean;
  /** The source file holds options, whatever its name. */
  isOptions?: boolean;
  onOptions?(source: OptionSource): void;
}

type Shape = { kind: "folder" } | { kind: "book" | "file" | "options"; file?: string };

/** Reads the source and all that it includes into one outline. Undefined if the root cannot be read. */
export async function assemble(
  settings: Settings,
  inputs: Inputs,
  options: AssembleOptions = {},
): Promise<Book | undefined> {
  const shape = shapeOf(settings, inputs, options);
  const isPlain = shape.kind === "folder" || shape.kind === "file";
  const rawHtml = (settings.rawHtml ?? isPlain) ? (await import("../read/markdown/raw-html.js")).rawHtml : undefined;
  const sources = new Sources(inputs, settings, { isGithub: isPlain, rawHtml });
  const assembler = new Assembler({ settings, inputs, sources, isPlain, expand, onOptions: options.onOptions });
  const root = rootOf(shape, assembler);
  if (!root) return undefined;
  if (settings.nav && shape.kind === "book") addNav(settings.nav, root, assembler);
  // A front page's own heading is content, and stays.
  if (settings.title && root.at === undefined) root.title = [text(settings.title)];
  const book: Book = { root, isPlain, sections: [], lists: [], files: assembler.files, pages: new Map() };
  survey(root, book, { appendix: 0, example: 0, figure: 0 });
  return book;
}

function shapeOf({ source, folder, nav }: Settings, inputs: Inputs, { isBook, isOptions }: AssembleOptions): Shape {
  if (source !== folder) {
    if (isOptions || (!isBook && /\.json$/i.test(source))) return { kind: "options", file: source };
    return { kind: isBook || nav || hasIncludes(source, inputs) ? "book" : "file", file: source };
  }
  const [manual, index] = ["manual.md", "index.md"]
    .map((name) => join(folder, name))
    .map((file) => (inputs.isFile(file) ? file : undefined));
  if (manual || nav || (index && hasIncludes(index, inputs))) return { kind: "book", file: manual ?? index };
  return { kind: "folder" };
}

function hasIncludes(file: string, inputs: Inputs): boolean {
  const { text = "" } = inputs.text(file) ?? {};
  let found = false;
  if (!text.includes("{=include=}")) return false;
  walk(readMarkdown(text, { isFile: true }).blocks, (node) => {
    found ||= node.type === "include";
  });
  return found;
}

function rootOf(shape: Shape, assembler: Assembler): Section | undefined {
  const { source } = assembler.assembly.settings;
  if (shape.kind === "folder") {
    const root = assembleFolder(assembler);
    if (root || assembler.diagnostics.hasErrors) return root;
    const hint = 'run "docbuild init" to start a manual, or name a root .md file or an options .json file';
    throw new FatalError("no-source", `there is no Markdown file in ${displayPath(source)}`, undefined, hint);
  }
  if (shape.file && shape.kind !== "options") {
    lookAhead(shape.file, assembler);
    return assembler.addRoot(shape.file);
  }
  const root = { ...assembler.newRoot(new FileOrigin(source, "")), title: [text(shape.file ? "Options" : "Manual")] };
  if (!shape.file) return root;
  const file = loadOptions(shape.file, ALL_OPTIONS, assembler);
  // Its id does not follow the title, which may change.
  return file && { ...root, id: "options", content: [{ type: "options", file }] };
}

/** A large options file usually stands in an appendix, which is read last. */
function lookAhead(root: string, assembler: Assembler): void {
  const blocks = assembler.peek(root)?.blocks ?? [];
  const appendices = blocks.flatMap((block) =>
    block.type === "include" && block.words[0]?.startsWith("appendix") ? includedFiles(block, root) : [],
  );
  for (const file of appendices) {
    const markdown = assembler.assembly.inputs.mayRead(file) && assembler.peek(file);
    if (markdown) announceOptions(markdown, assembler);
  }
}

/** Lists the sections in reading order, and numbers appendices, examples and figures on the way. */
function survey(section: Section, book: Book, counts: Record<"appendix" | "example" | "figure", number>): void {
  if (section.kind !== "group") book.sections.push(section);
  if (section.kind !== "group" && !book.pages.has(section.page)) book.pages.set(section.page, section);
  if (section.kind === "appendix") section.letter = letters(counts.appendix++);
  for (const item of section.content) {
    if (item.type === "section") survey(item, book, counts);
    else if (item.type === "options") book.lists.push({ list: item, section });
    else {
      walk([item], (node) => {
        if (node.type === "example" || node.type === "figure") node.number = ++counts[node.type];
        return node.type !== "paragraph";
      });
    }
  }
}

/** A to Z, then AA. */
const letters = (index: number): string =>
  (index < 26 ? "" : letters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
