// What an mdBook's book.toml says: settings that docbuild has too, and those that only its reader needs.

import { dirname, join, resolve } from "node:path";
import { isRecord, isStringList } from "../../core/common/collections.js";
import { type Diagnostics, FatalError, type Fault } from "../../core/diagnostics/collector.js";
import type { Range } from "../../core/diagnostics/lines.js";
import { FileOrigin, type TextOrigin } from "../../core/diagnostics/origin.js";
import type { Files } from "../../core/host/files.js";
import { isInside, realPath, wayTo } from "../../core/host/paths.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import { CORE_SETTINGS } from "../../core/settings/catalogue.js";
import type { Setting } from "../../core/settings/setting.js";
import type { Settings } from "../../core/settings/settings.js";
import type { SiteSettings } from "../../core/settings/site-settings.js";
import { withSiteSettings } from "../../core/settings/site-settings.js";

export interface BookToml {
  origin: TextOrigin;
  /** The folder that holds book.toml. */
  root: string;
  /** The folder of the chapters. */
  src: string;
  /** mdBook's own output folder. */
  buildFolder: string;
  /** The docbuild settings that book.toml implies, with absolute paths. docbuild.json and flags override them. */
  site: SiteSettings;
  /** `site-url`, if it is only a path. */
  basePath?: string;
  description?: string;
  cname?: string;
  createsMissing: boolean;
  hasSmartPunctuation: boolean;
  /** The prefix that hides a line of a listing, by language. */
  hiddenLines: Map<string, string>;
  redirects: { from: string; to: string; at?: Range }[];
  hasMaths: boolean;
  textDirection?: string;
  /** Warnings about book.toml. They are reported later, once the settings say how strict to be. */
  faults: Fault[];
}

/**
 * Keys that are ignored without a warning. They only tune mdBook's own theme, search and tests, so no content is lost.
 */
const IGNORED_KEYS = new RegExp(
  `^(${[
    "book\\.(authors|multilingual)",
    "build\\.extra-watch-dirs",
    "rust",
    "preprocessor\\.(links|index)",
    "output\\.html\\.(default-theme|preferred-dark-theme|no-section-label|hash-files|copy-fonts|git-repository-icon)",
    "output\\.html\\.(sidebar-header-nav|fold|print|search|playground|playpen)",
  ].join("|")})$`,
);

const READ_TABLES = /^(book|build|output|preprocessor|output\.html|output\.html\.code)$/;

/** Finds a file, or its `.in` template, which some projects fill in during their build. */
export const fileOrTemplate = (file: string, files: Files): string | undefined =>
  [file, `${file}.in`].find((name) => files.isFile(name));

/** How far above the chapters their book.toml is looked for. */
const LEVELS_ABOVE = 3;

/** The settings with what the folder's book.toml says, if it has one. docbuild.json and flags win. */
export async function withBookToml(settings: Settings, files: Files, diagnostics: Diagnostics): Promise<Settings> {
  const { given } = settings;
  const book = await findBookToml(settings.folder, given, files, diagnostics);
  if (!book) return settings;
  return {
    ...withSiteSettings(settings, book.site),
    redirects: given.redirects ?? unlessForeign(settings.redirects, book, files),
    basePath: book.basePath,
    textDirection: book.textDirection,
    bookToml: book,
  };
}

/** The book.toml of a folder: its own, or the one above that names it as `src`. */
async function findBookToml(
  folder: string,
  { define = {}, confine }: Configuration,
  files: Files,
  diagnostics: Diagnostics,
): Promise<BookToml | undefined> {
  const levels = fileOrTemplate(join(folder, "SUMMARY.md"), files) ? LEVELS_ABOVE : 0;
  for (let [root, level] = [folder, 0]; level <= levels; [root, level] = [dirname(root), level + 1]) {
    if (level > 0 && confine && !isInside(realPath(confine), realPath(root))) break;
    const file = fileOrTemplate(join(root, "book.toml"), files);
    if (!file) continue;
    const origin = files.text(file);
    if (!origin) return undefined;
    const book = readKeys(new TomlReader(origin, await parseToml(origin), diagnostics), files);
    if (level > 0 && book.src !== folder) return undefined;
    const filled = (written: string, name: string): string =>
      Object.hasOwn(define, name) ? `${define[name]}` : written;
    const { configuration = {} } = book.site;
    configuration.title &&= configuration.title.replace(/@([\w.-]+)@/g, filled);
    return book;
  }
  return undefined;
}

/**
 * Returns the path of redirects.json, unless the file is in another tool's format, with objects or strings in place of
 * lists.
 */
function unlessForeign(redirects: string | undefined, book: BookToml, files: Files): string | undefined {
  if (!redirects || !/^\s*\{\s*"[^"]*"\s*:\s*[{"]/.test(files.text(redirects)?.text ?? "")) return redirects;
  const message = "the redirects.json of this book is not in docbuild's format, so it is not read";
  book.faults.push({ code: "unsupported-setting", message, hint: "list its addresses under [output.html.redirect]" });
  return undefined;
}

/** The default configuration for a SUMMARY.md that has no book.toml. */
export function impliedBookToml(folder: string, files: Files, diagnostics: Diagnostics): BookToml {
  const origin = new FileOrigin(join(folder, "book.toml"), "");
  return readKeys(new TomlReader(origin, { book: { src: "." } }, diagnostics), files);
}

async function parseToml(origin: FileOrigin): Promise<Record<string, unknown>> {
  const { parse, TomlError } = await import("smol-toml");
  try {
    return parse(origin.text, { integersAsBigInt: "asNeeded" });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.replace(/^Invalid TOML document: |\n.*/gs, "");
    const place = origin.locate({ offset: origin.lines.startOf(error.line - 1) + error.column - 1, length: 1 });
    throw new FatalError("invalid-config", `this is not TOML: ${reason}`, place, 'write lines such as title = "Text"');
  }
}

function readKeys(keys: TomlReader, files: Files): BookToml {
  const { origin } = keys;
  const root = dirname(origin.file);
  const paths = (key: string): string[] | undefined => keys.list(key)?.map((path) => resolve(root, path));
  const siteUrl = keys.text("output.html.site-url");
  const isWholeUrl = siteUrl?.includes("://");
  const editUrl = keys.setting("output.html.edit-url-template", "editUrl");
  const theme = resolve(root, keys.text("output.html.theme") ?? "theme");
  const repository = keys.setting("output.html.git-repository-url", "link");
  const formerSwitch = keys.switch("output.html.curly-quotes");
  const book: BookToml = {
    origin,
    root,
    src: resolve(root, keys.text("book.src") ?? "src"),
    buildFolder: resolve(root, keys.text("build.build-dir") ?? "book"),
    site: {
      home: root,
      repository,
      edit: editUrl ? { url: editUrl, from: root } : undefined,
      configuration: {
        title: keys.text("book.title"),
        language: keys.setting("book.language", "language", (tag) => tag.replaceAll("_", "-")),
        baseUrl: isWholeUrl
          ? keys.setting("output.html.site-url", "baseUrl", (url) => url.replace(/\/?$/, "/"))
          : undefined,
        stylesheet: paths("output.html.additional-css"),
        script: paths("output.html.additional-js"),
        favicon: ["favicon.svg", "favicon.png"].map((name) => join(theme, name)).find((file) => files.isFile(file)),
      },
    },
    basePath: siteUrl && !isWholeUrl ? `/${siteUrl}/`.replace(/\/+/g, "/") : undefined,
    description: keys.text("book.description"),
    cname: keys.text("output.html.cname"),
    createsMissing: keys.switch("build.create-missing") ?? true,
    hasSmartPunctuation: keys.switch("output.html.smart-punctuation") ?? formerSwitch ?? true,
    hiddenLines: new Map(keys.pairs("output.html.code.hidelines")),
    redirects: keys
      .pairs("output.html.redirect")
      .map(([from, to]) => ({ from, to, at: keys.rangeOf(["output", "html", "redirect", from]) })),
    hasMaths: keys.switch("output.html.mathjax-support") ?? false,
    textDirection: keys.text("book.text-direction"),
    faults: keys.faults,
  };
  keys.warnOfTheRest();
  const themeFiles = files.isFolder(theme) ? files.list(theme).filter((name) => !/^(favicon)?\./.test(name)) : [];
  if (themeFiles.length > 0) {
    const message = `docbuild has a theme of its own, so it does not use ${themeFiles.join(", ")} in ${wayTo(root, theme)}/`;
    const hint = "give styles with --stylesheet, and scripts with --script";
    book.faults.push({ code: "unsupported-setting", message, at: keys.rangeOf(["output", "html", "theme"]), hint });
  }
  return book;
}

const isText = (value: unknown): value is string => typeof value === "string";

/** Reads book.toml's values by dotted key, and tracks the keys that were read so as to warn of the rest. */
class TomlReader {
  readonly faults: Fault[] = [];
  readonly #asked = new Set<string>();

  constructor(
    readonly origin: FileOrigin,
    private readonly table: Record<string, unknown>,
    private readonly diagnostics: Diagnostics,
  ) {}

  text(key: string): string | undefined {
    return this.#value(key, isText, "a text in quotes");
  }

  switch(key: string): boolean | undefined {
    return this.#value(key, (value) => typeof value === "boolean", "true or false");
  }

  list(key: string): string[] | undefined {
    return this.#value(key, isStringList, 'a list such as ["a", "b"]');
  }

  pairs(key: string): [string, string][] {
    const isTable = (value: unknown): value is Record<string, string> =>
      isRecord(value) && Object.values(value).every(isText);
    return Object.entries(this.#value(key, isTable, 'a table of lines such as "a" = "b"') ?? {});
  }

  /** Reads a string for one of docbuild's settings, and warns if that setting refuses it. */
  setting(key: string, name: keyof typeof CORE_SETTINGS, adapt = (text: string): string => text): string | undefined {
    const written = this.text(key);
    if (!written) return undefined;
    const { refuse }: Setting = CORE_SETTINGS[name];
    const refusal = refuse?.(adapt(written));
    if (!refusal) return adapt(written);
    this.#warn(key.split("."), `${key} has no effect, since ${refusal}`, "correct it, or remove it");
    return undefined;
  }

  warnOfTheRest(table: Record<string, unknown> = this.table, above: string[] = []): void {
    for (const [name, value] of Object.entries(table)) {
      const path = [...above, name];
      const key = path.join(".");
      if (this.#asked.has(key) || IGNORED_KEYS.test(key)) continue;
      if (READ_TABLES.test(key) && isRecord(value)) this.warnOfTheRest(value, path);
      else if (above.join() === "preprocessor") {
        const hint = "run it on the sources first, or do its work with --define or --remark-plugin";
        this.#warn(path, `the preprocessor "${name}" is a program, and docbuild runs none`, hint);
      } else if (above.join() === "output") {
        const hint = name === "linkcheck" ? "remove it; docbuild checks the links within a book" : "run mdBook for it";
        this.#warn(path, `the backend "${name}" is not run`, hint);
      } else this.#warn(path, `docbuild cannot honour ${key}, so it has no effect`, "remove it, or check its spelling");
    }
  }

  /**
   * Finds a key's position. The TOML library keeps none, so each part of the key is searched for after the one before.
   */
  rangeOf(path: string[]): Range | undefined {
    const text = this.origin.text.replace(/^[ \t]*#.*/gm, (comment) => " ".repeat(comment.length));
    let range: Range = { offset: 0, length: 0 };
    for (const name of path) {
      const pattern = new RegExp(`(?<![\\w/-])${name.replace(/\W/g, "\\$&")}(?=["']?[ \\t]*[=.\\]])`, "g");
      pattern.lastIndex = range.offset + range.length;
      const found = pattern.exec(text);
      if (!found) return undefined;
      range = { offset: found.index, length: name.length };
    }
    return range;
  }

  #warn(path: string[], message: string, hint: string): void {
    this.faults.push({ code: "unsupported-setting", message, at: this.rangeOf(path), hint });
  }

  #value<T>(key: string, isValid: (value: unknown) => value is T, shape: string): T | undefined {
    this.#asked.add(key);
    const path = key.split(".");
    const value = path.reduce<unknown>((table, name) => (isRecord(table) ? table[name] : undefined), this.table);
    if (value === undefined || isValid(value)) return value;
    const place = this.origin.locate(this.rangeOf(path));
    this.diagnostics.report("invalid-config", `${key} has a value of the wrong kind`, place, `write ${shape}`);
    return undefined;
  }
}
