// What an mdBook's book.toml says: settings that docbuild has too, and those that only its reader needs.

import { dirname, join, resolve } from "node:path";
import type { Diagnostics, Fault } from "../../core/diagnostics/collector.js";
import type { Range } from "../../core/diagnostics/lines.js";
import { FileOrigin, type TextOrigin } from "../../core/diagnostics/origin.js";
import type { Files } from "../../core/host/files.js";
import { isInside, realPath, wayTo } from "../../core/host/paths.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Settings } from "../../core/settings/settings.js";
import { type SiteSettings, withSiteSettings } from "../../core/settings/site-settings.js";
import { parseToml, TomlReader } from "../../core/settings/toml.js";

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
  hasDefinitionLists: boolean;
  hasAlerts: boolean;
  textDirection?: string;
  /** Warnings about book.toml. They are reported later, once the settings say how strict to be. */
  faults: Fault[];
}

/**
 * Keys that are ignored without a warning. They only tune mdBook's own theme, search and tests, or name a program
 * whose work docbuild does itself, so no content is lost.
 */
const IGNORED_KEYS = new RegExp(
  `^(${[
    "book\\.(authors|multilingual)",
    "build\\.extra-watch-dirs",
    "rust",
    "preprocessor\\.(links|index|alerts)",
    "(preprocessor|output)\\.linkcheck2?",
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
    hasDefinitionLists: keys.switch("output.html.definition-lists") ?? true,
    hasAlerts:
      keys.switch("output.html.admonitions") !== false ||
      keys.unread(READ_TABLES).some((path) => path.join(".") === "preprocessor.alerts"),
    textDirection: keys.text("book.text-direction"),
    faults: keys.faults,
  };
  warnOfTheRest(keys);
  const themeFiles = files.isFolder(theme) ? files.list(theme).filter((name) => !/^(favicon)?\./.test(name)) : [];
  if (themeFiles.length > 0) {
    const message = `docbuild has a theme of its own, so it does not use ${themeFiles.join(", ")} in ${wayTo(root, theme)}/`;
    const hint = "give styles with --stylesheet, and scripts with --script";
    book.faults.push({ code: "unsupported-setting", message, at: keys.rangeOf(["output", "html", "theme"]), hint });
  }
  return book;
}

function warnOfTheRest(keys: TomlReader): void {
  for (const path of keys.unread(READ_TABLES)) {
    const [table, name] = path.length === 2 ? path : [];
    if (IGNORED_KEYS.test(path.join("."))) continue;
    if (table === "preprocessor") {
      const hint = "run it on the sources first, or do its work with --define or --remark-plugin";
      keys.warn(path, `the preprocessor "${name}" is a program, and docbuild runs none`, hint);
    } else if (table === "output") keys.warn(path, `the backend "${name}" is not run`, "run mdBook for it");
    else keys.warn(path);
  }
  for (const name of ["linkcheck", "linkcheck2"]) {
    const path = ["output", name, "follow-web-links"];
    if (keys.switch(path.join("."))) keys.warn(path, "docbuild checks no links to other sites", "run mdBook for that");
  }
}
