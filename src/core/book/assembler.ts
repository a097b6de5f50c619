import { LIMITS } from "../common/limits.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import type { TextOrigin } from "../diagnostics/origin.js";
import { displayPath, FileOrigin, type Origin, type Request } from "../diagnostics/origin.js";
import type { Files } from "../host/files.js";
import { realPath } from "../host/paths.js";
import type { FileDialect } from "../markdown/dialects.js";
import { readMarkdown } from "../markdown/index.js";
import type { Forward } from "../model/address.js";
import type { Book } from "../model/book.js";
import { addSection, type Section } from "../model/book.js";
import { blocksIn, type Include, phrase, type Toctree } from "../model/nodes.js";
import type { Words } from "../model/words.js";
import type { DescriptionFormat, ListRequest } from "../options/list.js";
import type { ReadList } from "../options/option.js";
import type { Project } from "../settings/project.js";
import { outline } from "./outline.js";
import { Patterns } from "./patterns.js";
import type { SourceDialect } from "./texts.js";
import { type MarkdownFile, Texts } from "./texts.js";

/** Adds what an include block names to the block's section. It must read through `assembler.project.files`. */
export type IncludeLoader<Kind = Include> = (block: Kind, section: Section, assembler: Assembler) => Promise<void>;

/** A kind of source that a book can be read from, such as a plain folder. */
export interface Source {
  /** The value of `--source-kind` that selects this source. */
  kind?: string;
  /** The name of this source in the build's summary. */
  description: string;
  /** For another tool's site, the files that mark its folder. */
  configFiles?: readonly string[];
  /** For another tool's site, how its outline gains chapters. */
  outlineWith?(chapters: readonly OutlineEntry[], project: Project): Promise<ExtendedOutline>;
  recognises(project: Project): boolean | Promise<boolean>;
  reader(project: Project): SourceReader | Promise<SourceReader>;
}

/** A chapter for another tool's outline. Its title is Markdown. */
export interface OutlineEntry {
  title: string;
  file: string;
  children: OutlineEntry[];
}

/** The text to put into an outline's file, and the folder for the new chapters. */
export interface ExtendedOutline {
  file: string;
  ending: string;
  /** The outline's last line, if the file goes on after it. */
  line?: number;
  folder: string;
}

export interface SourceReader {
  /** The dialect of the source's Markdown files. */
  dialect: SourceDialect;
  /** Reads the book's outline and attachments. Returns undefined after reporting why it cannot. */
  load(assembler: Assembler): Promise<Loaded | undefined>;
  /** This source's own include loaders, by kind. The key "" is for an include that names no kind. */
  includes?: Readonly<Record<string, IncludeLoader>>;
  /** Claims the page name for a standalone file. The default is the flat name, such as `guide-setup.html`. */
  pageOf?(file: string, assembler: Assembler): string;
  /** The page that a file of this stem would get beside the front page. The default is `STEM.html`. */
  pageOfStem?(stem: string): string;
}

export type Loaded = Pick<Book, "root"> &
  Partial<
    Pick<
      Book,
      | "attachments"
      | "attachmentFolder"
      | "isExcerpt"
      | "isPart"
      | "largestWholePage"
      | "optionSlugs"
      | "themeIds"
      | "data"
    >
  >;

/** Reads the options at a path. Returns undefined after reporting why it cannot. */
export type OptionReader = (
  request: ListRequest,
  assembler: Assembler,
  requestedAt?: Request,
) => Promise<{ list: ReadList; retired?: ReadList; unlisted?: string[][] } | undefined>;

/** What a feature can add to the reading of sources. */
export interface BookExtension {
  sources?: readonly Source[];
  /** Include loaders, by the word after `{=include=}`. */
  includes?: Readonly<Record<string, IncludeLoader>>;
  /** Loaders for the collections in nav.json, by their `type`. */
  collections?: Readonly<
    Record<string, (file: string, parent: Section, assembler: Assembler, request: Request) => Promise<void>>
  >;
  /** Each function returns a reader if it recognises the path. A path that none recognises is read as JSON. */
  optionReaders?: readonly ((path: string, files: Files) => OptionReader | undefined)[];
  descriptionFormats?: readonly DescriptionFormat[];
  /** Adds to what the source has loaded, whatever its kind. */
  complete?(loaded: Loaded, assembler: Assembler): Promise<Loaded>;
}

export interface Placement extends Pick<Section, "kind" | "label"> {
  page?: string;
  idPrefix?: string;
  /** The title of a file that starts with none. */
  title?: string;
  /** The file's dialect, if it differs from the book's. */
  dialect?: FileDialect;
  request?: Request;
}

const USUAL_DEPTH = 8;

/** Builds the outline from files, and guards against include cycles and duplicate page names. */
export class Assembler {
  readonly diagnostics: Diagnostics;
  /** The section that each file starts with. */
  readonly files = new Map<string, Section>();
  /** The names of the declared pages, in lower case because some file systems ignore case. */
  readonly pageNames = new Set<string>();
  readonly forwards: Forward[] = [];
  /** The flat page names that are taken, such as `guide-setup.html` for `guide/setup.md`. */
  readonly flatNames = new Set<string>();
  /** The kinds of include that have been expanded, such as `options`. */
  readonly includedKinds = new Set<string>();
  /** The pages of an outline that have no file, each with a function that reports it. */
  readonly emptyPages = new Map<Section, () => void>();
  /** Lines for the build's summary, from a source that finds its content by itself, such as a flake. */
  readonly summary: string[] = [];
  readonly patterns: Patterns;
  readonly texts: Texts;
  optionCount = 0;
  lacksOptions = false;

  readonly #chain: string[] = [];
  #repeatedIncludes = 0;
  readonly #readAhead = new Map<string, MarkdownFile | undefined>();

  constructor(
    readonly project: Project,
    readonly reader: SourceReader,
    readonly extensions: readonly BookExtension[],
    private readonly expand: IncludeLoader<Include | Toctree>,
  ) {
    this.diagnostics = project.diagnostics;
    this.texts = new Texts(project, reader.dialect);
    this.patterns = new Patterns(project);
    for (const names of [this.pageNames, this.flatNames]) names.add(project.settings.index.toLowerCase());
  }

  /** Reads a file now that will be placed later. */
  async peek(file: string): Promise<MarkdownFile | undefined> {
    if (!this.#readAhead.has(file)) this.#readAhead.set(file, await this.texts.markdown(file));
    return this.#readAhead.get(file);
  }

  /** Creates the root section for a book that has no root file. */
  untitledRoot(title: keyof Words): Section {
    return { ...this.#newRoot(new FileOrigin(this.project.settings.source, "")), title: [phrase(title)] };
  }

  /** Makes a file the book's root. */
  async addRoot(file: string): Promise<Section | undefined> {
    const markdown = await this.#take(file);
    return markdown && this.#fill(markdown, this.#newRoot(markdown.origin));
  }

  async addFile(file: string, parent: Section, placement: Placement): Promise<Section | undefined> {
    const { kind, label, page = parent.page, idPrefix, title, dialect, request } = placement;
    if (this.texts.isExhausted || this.#wouldRecurse(file, request)) return undefined;
    const markdown = this.#exceedsRepeatLimit(file, parent, request)
      ? undefined
      : await this.#take(file, request, dialect);
    if (!markdown) return undefined;
    const { origin, conventions } = markdown;
    return this.#fill(
      { ...markdown, title: title ?? markdown.title },
      addSection(parent, { kind, label, page, title: [], origin, conventions }),
      idPrefix,
    );
  }

  /**
   * Adds the page of a file that another tool's outline lists, but that is missing. That site's own build may make the
   * file, so it is reported only if no feature fills the page.
   */
  addEmptyPage(
    file: string,
    parent: Section,
    fields: Pick<Section, "title" | "label" | "page">,
    request?: Request,
    level: "warn" | "report" = "warn",
  ): Section {
    const section = addSection(parent, { kind: "page", ...fields, origin: new FileOrigin(file, ""), opensFile: true });
    const message = `there is no file ${displayPath(file)}, so its page is empty`;
    this.emptyPages.set(section, () =>
      this.diagnostics[level]("missing-file", message, request?.(), this.project.files.hintForMissing(file)),
    );
    this.files.set(file, section);
    return section;
  }

  /** Fills an empty section from Markdown that is in no file. */
  async fillFromText(top: Section, origin: TextOrigin, dialect: FileDialect): Promise<void> {
    const { conventions } = dialect;
    Object.assign(top, { origin, conventions });
    this.emptyPages.delete(top);
    const blocks = blocksIn(readMarkdown(origin.text, dialect).tree);
    for (const { block, section } of outline({ origin, conventions, blocks }, top, this.diagnostics))
      await this.expand(block, section, this);
  }

  #newRoot(origin: Origin): Section {
    const { conventions } = this.texts.dialect;
    const page = this.project.settings.index;
    return { type: "section", kind: "book", title: [], content: [], page, origin, conventions };
  }

  #exceedsRepeatLimit(file: string, parent: Section, request?: Request): boolean {
    let top = parent;
    while (!top.opensFile && top.parent) top = top.parent;
    const isRepeat = (this.files.get(top.origin.file) ?? top) !== top;
    if (!isRepeat || ++this.#repeatedIncludes <= LIMITS.repeatedIncludes) return false;
    return !this.texts.refuse(file, `${LIMITS.repeatedIncludes} includes that are followed again`, request);
  }

  #wouldRecurse(file: string, request?: Request): boolean {
    const start = this.#indexInChain(file);
    if (start >= 0) {
      const cycle = [...this.#chain.slice(start), file].map(displayPath).join(" → ");
      const message = `a file includes itself: ${cycle}`;
      this.diagnostics.report("include-cycle", message, request?.(), "remove one of these includes");
    } else if (this.#chain.length > LIMITS.includeDepth) {
      const message = `includes nest more than ${LIMITS.includeDepth} files deep`;
      this.diagnostics.report("limit-exceeded", message, request?.(), "include some of the files side by side");
    }
    return start >= 0 || this.#chain.length > LIMITS.includeDepth;
  }

  /**
   * Finds a file in the include chain. Symbolic links can hide a cycle but are slow to resolve, so only a deep chain
   * resolves them.
   */
  #indexInChain(file: string): number {
    return this.#chain.length < USUAL_DEPTH
      ? this.#chain.indexOf(file)
      : this.#chain.map(realPath).indexOf(realPath(file));
  }

  async #take(file: string, request?: Request, dialect?: FileDialect): Promise<MarkdownFile | undefined> {
    const ahead = this.#readAhead.get(file);
    return this.#readAhead.delete(file) && !dialect ? ahead : this.texts.markdown(file, request, dialect);
  }

  async #fill(markdown: MarkdownFile, top: Section, idPrefix?: string): Promise<Section> {
    const { file } = markdown.origin;
    top.opensFile = true;
    if (!this.files.has(file)) this.files.set(file, top);
    this.#chain.push(file);
    for (const { block, section } of outline(markdown, top, this.diagnostics, idPrefix))
      await this.expand(block, section, this);
    this.#chain.pop();
    return top;
  }
}
