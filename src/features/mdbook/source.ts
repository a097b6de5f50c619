import { basename, dirname, join, resolve } from "node:path";
import type { Assembler, ExtendedOutline, Loaded, OutlineEntry, SourceReader } from "../../core/book/assembler.js";
import { attachmentsIn } from "../../core/book/attachments.js";
import { BOOK } from "../../core/book/book.js";
import { append } from "../../core/common/collections.js";
import { encodeUrlPart, isAbsoluteUrl, isPageName } from "../../core/common/url.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import { displayPath, type Origin, type Request } from "../../core/diagnostics/origin.js";
import { resolveFrom, wayTo } from "../../core/host/paths.js";
import { addSection, type Section } from "../../core/model/book.js";
import { paragraph, text } from "../../core/model/nodes.js";
import type { Project } from "../../core/settings/project.js";
import { PAGE_BUDGET } from "../../core/site/pages/sizes.js";
import { type BookToml, fileOrTemplate, impliedBookToml } from "./book-toml.js";
import { dialectOf } from "./dialect.js";
import { titleIn } from "./directives.js";
import { generatedPages, redirectsOf } from "./forwards.js";
import { optionSlugsWith } from "./ids.js";
import { listsChapters, readSummary, type SummaryEntry } from "./summary.js";

const bookTomlOf = ({ settings, files, diagnostics }: Project): BookToml =>
  settings.bookToml ?? impliedBookToml(settings.folder, files, diagnostics);

/** Whether a folder without a book.toml is an mdBook all the same, by its SUMMARY.md. */
export async function hasOutline(project: Project): Promise<boolean> {
  const summary = project.files.text(join(project.settings.folder, "SUMMARY.md"));
  return summary !== undefined && listsChapters(summary.text) && !(await BOOK.recognises(project));
}

export function readerOf(project: Project): SourceReader {
  const book = bookTomlOf(project);
  const dialect = project.cache.get("dialect of book.toml", [book.origin.text, book.src], () => dialectOf(book));
  return { dialect, load: (assembler) => load(book, assembler) };
}

async function load(book: BookToml, assembler: Assembler): Promise<Loaded | undefined> {
  const { project, diagnostics } = assembler;
  diagnostics.reportFaults(book.faults, book.origin);
  const summaryFile = join(book.src, "SUMMARY.md");
  const written = fileOrTemplate(summaryFile, project.files);
  if (!written) {
    const hint = "list the chapters in that file, or name their folder as src under [book]";
    throw new FatalError("no-source", `there is no file ${displayPath(summaryFile)}`, book.origin.locate(), hint);
  }
  const summary = await assembler.texts.markdown(written);
  if (!summary) return undefined;
  const { entries, faults } = readSummary(summary.blocks);
  diagnostics.reportFaults(faults, summary.origin);

  if (flattened(entries).every(({ path }) => !path)) {
    const hint = "list each chapter as in - [Title](file.md)";
    diagnostics.report(
      "invalid-nav",
      "this lists no chapter, so the site would be empty",
      summary.origin.locate(),
      hint,
    );
  }
  const chapters = new Chapters(book, summary.origin, assembler);
  const root = await chapters.addFrontPage(entries);
  await chapters.addAll(entries, root);
  append(assembler.forwards, [...redirectsOf(book, diagnostics), ...generatedPages(root)]);
  const attachments = attachmentsIn(book.src, assembler.pageNames, (path) => path === book.buildFolder, project);
  const { static: staticFolder } = project.settings;
  const hasCname =
    attachments.some(({ path }) => path === "CNAME") ||
    (staticFolder && project.files.isFile(join(staticFolder, "CNAME")));
  if (book.cname && !hasCname) attachments.push({ path: "CNAME", text: `${book.cname}\n` });
  const optionSlugs = optionSlugsWith(book.hasSmartPunctuation);
  return { root, attachments, optionSlugs, attachmentFolder: book.src, largestWholePage: PAGE_BUDGET };
}

const flattened = (entries: SummaryEntry[]): SummaryEntry[] =>
  entries.flatMap((entry) => [entry, ...flattened(entry.children)]);

class Chapters {
  /** The files of the chapters so far, as SUMMARY.md names them. */
  readonly #listed = new Set<string>();
  #front?: SummaryEntry;

  constructor(
    private readonly book: BookToml,
    private readonly summary: Origin,
    private readonly assembler: Assembler,
  ) {}

  /** The chapter that is published as index.html, or else a page of contents. */
  async addFrontPage(entries: SummaryEntry[]): Promise<Section> {
    const { assembler, book } = this;
    const sourceOf = ({ path }: SummaryEntry): string | undefined =>
      path && this.#pageOf(path) === "index.html"
        ? (fileOrTemplate(this.#fileOf(path), assembler.project.files) ?? this.#readmeFor(path))
        : undefined;
    this.#front = flattened(entries).find(sourceOf);
    const chapter = this.#front && (await assembler.addRoot(sourceOf(this.#front) as string));
    if (chapter && this.#front) {
      if (!chapter.position) chapter.title = [text(this.#front.label)];
      return this.#record(chapter, this.#fileOf(this.#front.path as string));
    }
    const root = assembler.untitledRoot("documentation");
    if (book.description) root.content.push(paragraph(text(book.description)));
    return root;
  }

  /** The project's own README, for a book that lacks the one it lists, since its build then copies that in. */
  #readmeFor(path: string): string | undefined {
    const { files, settings } = this.assembler.project;
    const readmes = basename(path) === "README.md" ? settings.sourceRoot.map((root) => join(root, "README.md")) : [];
    return readmes.find((file) => files.isFile(file));
  }

  async addAll(entries: SummaryEntry[], parent: Section): Promise<void> {
    for (const entry of entries) {
      const { label, path, isPart, children } = entry;
      if (entry === this.#front && children.length === 0) continue;
      const chapter = path && entry !== this.#front ? await this.#add(entry, path, parent) : undefined;
      const section = chapter ?? addSection(parent, { kind: "group", title: [text(label)], isOpen: isPart });
      await this.addAll(children, section);
    }
  }

  #fileOf(path: string): string {
    return resolveFrom(this.summary.file, path);
  }

  /**
   * A chapter's page name. It follows the spelling in SUMMARY.md, since the file's name may use another Unicode
   * normalisation.
   */
  #pageOf(path: string): string {
    const way = wayTo(this.book.src, resolve(dirname(this.summary.file), path.replaceAll("\\", "/")));
    return `${way.replace(/\.[^./]*$/, "").replace(/(^|\/)readme$/i, "$1index")}.html`;
  }

  async #add({ label, at }: SummaryEntry, path: string, parent: Section): Promise<Section | undefined> {
    const { assembler } = this;
    const { diagnostics, pageNames, project } = assembler;
    const request: Request = () => this.summary.locate(at);
    const [file, page] = [this.#fileOf(path), this.#pageOf(path)];
    const source = fileOrTemplate(file, project.files);
    if (isAbsoluteUrl(path) || !isPageName(page) || (!source && path.includes("#"))) {
      const hint = `name a whole Markdown file in ${displayPath(this.book.src)}, outside assets/ and hidden folders`;
      diagnostics.report("invalid-nav", `${path} cannot be a chapter`, request(), hint);
      return undefined;
    }
    // The front page's name is always reserved, so a missing index.md is no duplicate.
    if (pageNames.has(page.toLowerCase()) && (source || page !== project.settings.index)) {
      const hint = this.#listed.has(file) ? "list each file once" : "rename one of the two files";
      diagnostics.report("invalid-page-name", `an earlier chapter is published as ${page} too`, request(), hint);
      return undefined;
    }
    const placement = { kind: "page", label: label || undefined, page } as const;
    pageNames.add(page.toLowerCase());
    if (source) {
      const section = await assembler.addFile(source, parent, { ...placement, request });
      return section && this.#record(section, file);
    }
    // mdBook would create the missing file with only a title, so add an empty page.
    const level = this.book.createsMissing ? "warn" : "report";
    const section = assembler.addEmptyPage(file, parent, { ...placement, title: [text(label)] }, request, level);
    return this.#record(section, file);
  }

  #record(section: Section, file: string): Section {
    const { files, project } = this.assembler;
    const source = fileOrTemplate(file, project.files);
    section.documentTitle = source && titleIn(project.files.text(source)?.text ?? "");
    this.#listed.add(file);
    // Register a README.md as index.md too, since links in an mdBook use that name.
    for (const name of [file, file.replace(/(?<=[\\/])readme\.md$/i, "index.md")]) files.set(name, section);
    return section;
  }
}

/** SUMMARY.md with more chapters at its end, whose files lie beside it. */
export function outlineWith(chapters: readonly OutlineEntry[], project: Project): ExtendedOutline {
  const { src } = bookTomlOf(project);
  const file = fileOrTemplate(join(src, "SUMMARY.md"), project.files) as string;
  const linesOf = ({ title, file, children }: OutlineEntry): string[] => [
    `- [${title}](${encodeUrlPart(file)})`,
    ...children.flatMap(linesOf).map((line) => `  ${line}`),
  ];
  // The rule ends the last list, or the chapters that stand after it.
  return { file, folder: src, ending: ["", "---", "", ...chapters.flatMap(linesOf), ""].join("\n") };
}
