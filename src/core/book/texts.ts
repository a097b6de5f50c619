import { inMiB, LIMITS } from "../common/limits.js";
import type { Fault } from "../diagnostics/collector.js";
import { DerivedText, displayPath, type Origin, type Request, type TextOrigin } from "../diagnostics/origin.js";
import { type FileDialect, FRAGMENT, withRawHtml } from "../markdown/dialects.js";
import { mayNameEmoji, showEmoji } from "../markdown/emoji.js";
import { readMarkdown } from "../markdown/index.js";
import { withQuotesOf } from "../markdown/quotes.js";
import { MYST_SIGN } from "../markdown/rules/directive.js";
import type { Conventions } from "../model/conventions.js";
import { type Block, blocksIn, type Parsed, type Root } from "../model/nodes.js";
import type { Project } from "../settings/project.js";
import { ListingLoader } from "./excerpts/listings.js";
import { MarkdownIncludes } from "./excerpts/markdown-includes.js";
import { type Insertion, Splicer } from "./excerpts/splicer.js";
import { substitutionsIn } from "./excerpts/substitutions.js";
import type { FrontMatter } from "./front-matter.js";
import { fillPlaceholders } from "./placeholders.js";

export interface MarkdownFile extends FrontMatter {
  origin: Origin;
  conventions: Conventions;
  blocks: Block[];
  /** The files that its `{include}` directives name. */
  included?: string[];
}

export type ReadText = (file: string, request: Request) => TextOrigin | undefined;

/** Imitates another tool's processing of each file: insertions before parsing, and `adjust` right after. */
export interface Preprocessor {
  insertionsIn(text: TextOrigin, read: ReadText, project: Project): Insertion[];
  adjust(blocks: Block[], origin: TextOrigin): void;
}

export interface SourceDialect extends FileDialect {
  preprocessor?: Preprocessor;
}

const MAY_INCLUDE_LISTINGS = /\{=include=\}\s*code|\{(literal)?include\}/i;

/** The texts that a book is made of, parsed and passed through the plugins, within the limits on their number and size. */
export class Texts {
  readonly #values = new Map<string, string>();
  /** The placeholder values as one cache key. */
  readonly #fingerprint: string;
  readonly #filled = new Map<string, TextOrigin>();
  readonly #placed = new Set<TextOrigin>();
  readonly #uses = new Map<string, number>();
  readonly #markup = { left: LIMITS.bookMarkup };
  readonly #splicer: Splicer;
  #count = 0;
  #size = 0;
  #isExhausted = false;

  constructor(
    private readonly project: Project,
    readonly dialect: SourceDialect,
  ) {
    this.#splicer = new Splicer(this, project.diagnostics);
    const { define = {}, defineFile = {} } = project.settings;
    for (const [name, value] of Object.entries(define)) this.#values.set(name, value);
    for (const [name, file] of Object.entries(defineFile)) {
      this.#values.set(name, project.files.text(file)?.text.replace(/\n$/, "") ?? "");
    }
    this.#fingerprint = JSON.stringify([...this.#values]);
  }

  get isExhausted(): boolean {
    return this.#isExhausted;
  }

  definedAs(name: string): string | undefined {
    return this.#values.get(name);
  }

  /** Counts one more included file, with its size. Once a limit is passed, nothing more is admitted. */
  admit(file: string, size: number, request?: Request): boolean {
    if (this.#isExhausted) return false;
    this.#size += size;
    if (++this.#count > LIMITS.includedFiles)
      return this.refuse(file, `${LIMITS.includedFiles} included files`, request);
    return this.#size <= LIMITS.bookTextBytes || this.refuse(file, `${inMiB(LIMITS.bookTextBytes)} of text`, request);
  }

  refuse(file: string, limit: string, request?: Request): false {
    this.#isExhausted = true;
    const message = `with ${displayPath(file)}, the book has more than ${limit}`;
    const hint = "look for files that are included over and over, or split the book";
    this.project.diagnostics.report("limit-exceeded", message, request?.() ?? { file }, hint);
    return false;
  }

  /**
   * Caches parsed nodes until `inputs` or the plugins change. A text that is used twice gets separate nodes each time,
   * since their links resolve differently.
   */
  cached<T>(key: string, inputs: readonly unknown[], read: () => T): T {
    const { cache, plugins, settings } = this.project;
    const use = (this.#uses.get(key) ?? 0) + 1;
    this.#uses.set(key, use);
    return cache.get(`${use} ${key}`, [...inputs, plugins.remark, settings.language], read);
  }

  /** Runs the remark plugins, if there are any, on a parsed text. */
  async transform(parsed: Parsed, origin: TextOrigin): Promise<Parsed> {
    return (await this.project.plugins.remark?.(parsed, origin)) ?? parsed;
  }

  /** Parses and transforms a text that is not a whole file, such as a doc comment. */
  fragment(origin: TextOrigin): Promise<Parsed> {
    return this.transform(readMarkdown(origin.text, withQuotesOf(this.project.settings.language, FRAGMENT)), origin);
  }

  async markdown(file: string, request?: Request, asked = this.dialect): Promise<MarkdownFile | undefined> {
    const { project } = this;
    const { rawHtml = asked.prefersRawHtml, language } = project.settings;
    const dialect = withQuotesOf(language, rawHtml ? await withRawHtml(asked) : asked);
    const own = this.#isExhausted ? undefined : this.filled(file, request);
    if (!this.admit(file, own?.text.length ?? 0, request) || !own) return undefined;
    const includes = new MarkdownIncludes(file, dialect, project, (...where) => this.filled(...where));
    const whole = this.#splicer.splice(this.#preprocessed(own, dialect), includes.find);
    const origin = this.#distinct(await this.#substituted(whole, dialect));
    const inputs = [own, dialect, origin.text, ...includes.sources];
    const { blocks, faults, frontMatter } = await this.cached(`markdown ${file}`, inputs, async () => {
      const parsed = readMarkdown(origin.text, dialect, this.#markup);
      includes.adjust(blocksIn(parsed.tree), origin);
      dialect.preprocessor?.adjust(blocksIn(parsed.tree), origin);
      const { tree, faults } = await this.transform(parsed, origin);
      // Plugins come first, since one may have emoji of its own.
      if (dialect.hasEmoji && mayNameEmoji(origin.text)) showEmoji(blocksIn(tree));
      this.#isExhausted ||= this.#markup.left < 0;
      return { blocks: blocksIn(tree), faults, frontMatter: await frontMatterIn(tree, origin.text, faults) };
    });
    project.diagnostics.reportFaults(faults, origin);
    // Listings are read on every build, so that a preview follows their files while the parse is cached.
    const hasListings = MAY_INCLUDE_LISTINGS.test(origin.text);
    const filled = hasListings ? await new ListingLoader(origin, project, this).fill(blocks) : blocks;
    return {
      origin,
      conventions: dialect.conventions,
      ...frontMatter,
      blocks: filled,
      included: includes.sources.map(({ file }) => file),
    };
  }

  /**
   * Copies an origin that is already in the book. Ids are scoped by origin, so a file that is included twice needs two.
   */
  #distinct(origin: TextOrigin): TextOrigin {
    if (!this.#placed.has(origin) && this.#placed.add(origin)) return origin;
    const copy = new DerivedText(origin);
    copy.add(origin.text, 0);
    return copy;
  }

  #preprocessed(own: TextOrigin, { preprocessor }: SourceDialect): TextOrigin {
    if (!preprocessor) return own;
    const read: ReadText = (...where) => this.filled(...where);
    return this.#splicer.splice(own, (text) => preprocessor.insertionsIn(text, read, this.project));
  }

  /** Fills in MyST's substitutions. Other files keep their `{{ … }}`, which may be any template's. */
  async #substituted(text: TextOrigin, dialect: FileDialect): Promise<TextOrigin> {
    if (!text.text.includes("{{")) return text;
    const isMyst = dialect.hasMystMaths && MYST_SIGN.test(text.text);
    if (!isMyst && !/\bsubstitutions["']?:/.test(text.text)) return text;
    const { substitutions } = await frontMatterIn(readMarkdown(text.text, dialect).tree, text.text, []);
    if (!isMyst && !substitutions) return text;
    const values = new Map([...this.#values, ...Object.entries(substitutions ?? {})]);
    return this.#splicer.splice(text, (part) => substitutionsIn(part, values, dialect, this.project.diagnostics));
  }

  /** A file's text, with its placeholders filled in. */
  filled(file: string, request?: Request): TextOrigin | undefined {
    const { files, cache } = this.project;
    const written = files.text(file, request);
    if (written && !this.#filled.has(file)) {
      const fill = (): TextOrigin => fillPlaceholders(written, this.#values);
      this.#filled.set(file, cache.get(`filled ${file}`, [written, this.#fingerprint], fill));
    }
    return this.#filled.get(file);
  }
}

async function frontMatterIn({ children: [first] }: Root, source: string, faults: Fault[]): Promise<FrontMatter> {
  if (first?.type !== "yaml") return {};
  const { readFrontMatter, readTomlFrontMatter } = await import("./front-matter.js");
  return (source.startsWith("+++") ? readTomlFrontMatter : readFrontMatter)(
    first.value,
    source.indexOf("\n") + 1,
    faults,
  );
}
