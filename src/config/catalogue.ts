import { refuseReleaseName } from "../common/release-names.js";
import { isHtmlName, isPageName, isScriptUrl } from "../common/url.js";
import { CODES } from "../diagnostics/codes.js";
import { didYouMean } from "../diagnostics/suggest.js";
import { ENGLISH } from "../model/words.js";
import type { Configuration } from "./configuration.js";

/** One setting. The flags, the schema of docbuild.json and the manual's reference are all made from these. */
export interface Setting {
  shape: "text" | "list" | "pairs" | "switch" | "count" | "plugins";
  /** What the flag's value is called in `--help`. */
  argument?: string;
  /** Which text of it is a path, and so relative to the file or folder where it was given. */
  path?: "value" | "key" | "value unless URL" | "value unless flake";
  choices?: readonly string[];
  /** Says what is wrong with a value, if anything. */
  refuse?: (value: string) => string | undefined;
  /** The same for the name of a pair. */
  refuseName?: (name: string) => string | undefined;
  /** Markdown. */
  description: string;
  /** Markdown, for the manual. */
  fallback?: string;
}

const needsWebUrl = (url: string): string | undefined =>
  /^https?:\/\/./.test(url) && URL.canParse(url) ? undefined : "it must be a URL that starts with https:// or http://";

function needsTemplate(url: string): string | undefined {
  const unknown = /\{(?!path\}|revision\})\w*\}/.exec(url)?.[0];
  if (unknown) return `${unknown} is unknown; use {path} and {revision}`;
  if (!url.includes("{path}")) return "it must contain {path}, as in https://example.org/blob/{revision}/{path}";
  return url.startsWith("file:") ? undefined : needsWebUrl(url);
}

const needsCode = (code: string): string | undefined =>
  Object.hasOwn(CODES, code)
    ? undefined
    : `no diagnostic has this code; ${didYouMean(code, Object.keys(CODES)) ?? "use the one in a message's brackets"}`;

export const CATALOGUE: Record<keyof Configuration, Setting> = {
  output: { shape: "text", argument: "DIR", path: "value", description: "The folder to write the site to." },
  sourceKind: {
    shape: "text",
    argument: "KIND",
    choices: ["book", "folder", "mdbook", "ndg"],
    description: "How to read the source: as a `book`, a plain `folder`, an `mdbook`, or a folder for `ndg`.",
    fallback: "what its own files say",
  },
  title: {
    shape: "text",
    argument: "TEXT",
    description: "The title of the manual.",
    fallback: "the root file's heading",
  },
  index: {
    shape: "text",
    argument: "NAME",
    refuse: (name) =>
      isPageName(name) && isHtmlName(name) && !name.includes("/")
        ? undefined
        : "it must be a file name that ends in .html or .xhtml",
    description: "The name of the front page.",
    fallback: "`index.html`",
  },
  layout: {
    shape: "text",
    argument: "NAME",
    choices: ["split", "single", "both"],
    description: "Small pages (`split`), only the declared pages (`single`), or `both`.",
    fallback: "`split`",
  },
  revision: {
    shape: "text",
    argument: "REV",
    description: "The commit or branch that links to source files name.",
    fallback: "`master`",
  },
  sourceUrl: {
    shape: "text",
    argument: "URL",
    refuse: needsTemplate,
    description: "Where source files are shown, with `{revision}` and `{path}` in it.",
    fallback: "Nixpkgs on GitHub for options, and no link for other files",
  },
  sourceRoot: {
    shape: "list",
    argument: "DIR",
    path: "value",
    description: "A folder that `{path}` is relative to. The first that holds a file is used.",
    fallback: "the source folder",
  },
  editUrl: {
    shape: "text",
    argument: "URL",
    refuse: needsTemplate,
    description: "Where a page's source is edited, with `{revision}` and `{path}` in it.",
  },
  baseUrl: {
    shape: "text",
    argument: "URL",
    refuse: needsWebUrl,
    description: "Where the site is published. It adds canonical links, `sitemap.xml`, and OpenGraph's URL and image.",
  },
  nixpkgs: {
    shape: "text",
    argument: "PATH-OR-FLAKE",
    path: "value unless flake",
    description: "The Nixpkgs that modules are evaluated with: a folder, or a flake such as `github:NixOS/nixpkgs`.",
    fallback: "the `nixpkgs` input of the module's flake, or else `<nixpkgs>`",
  },
  manpageUrls: {
    shape: "text",
    argument: "FILE",
    path: "value",
    description: "JSON that maps man pages, such as `nix.conf(5)`, to URLs.",
    fallback: "`manpage-urls.json` beside the root",
  },
  nav: {
    shape: "text",
    argument: "FILE",
    path: "value",
    description: "The outline of the book.",
    fallback: "`nav.json` beside the root",
  },
  define: { shape: "pairs", argument: "NAME=TEXT", description: "Puts a text in place of `@NAME@`." },
  defineFile: {
    shape: "pairs",
    argument: "NAME=FILE",
    path: "value",
    description: "Puts a file's content in place of `@NAME@`.",
  },
  rawHtml: {
    shape: "switch",
    description: "Renders raw HTML in Markdown files, sanitised, instead of showing it as text.",
    fallback: "on in a plain folder, off in a book",
  },
  keepPaths: {
    shape: "switch",
    description:
      "Publishes a plain folder's `guide/setup.md` as `guide/setup.html`. `guide-setup.html` forwards there.",
    fallback: "off",
  },
  exclude: {
    shape: "list",
    argument: "GLOB",
    description: "Files that are not published for merely lying in a folder, from the source folder: `drafts/**`.",
  },
  redirects: {
    shape: "text",
    argument: "FILE",
    path: "value",
    description: "The redirects file.",
    fallback: "`redirects.json` beside the root",
  },
  redirectExempt: {
    shape: "list",
    argument: "PREFIX",
    description: "Ids with this prefix need no entry in the redirects file.",
  },
  untested: {
    shape: "list",
    argument: "GLOB",
    description: "Files whose examples `docbuild test` leaves out, from the source folder: `release-notes/**`.",
  },
  against: {
    shape: "text",
    argument: "PUBLISHED",
    path: "value",
    description: "An earlier site, or its `anchors.json`, whose every address must still lead somewhere.",
  },
  release: {
    shape: "text",
    argument: "NAME",
    refuse: refuseReleaseName,
    description: "Builds into a folder of this name in the output, beside the other releases.",
  },
  changes: {
    shape: "switch",
    description: "Adds a page of what changed since the site that `against` names. A release always has it.",
    fallback: "off",
  },
  alias: {
    shape: "list",
    argument: "NAME",
    refuse: refuseReleaseName,
    description: "Another name that leads to this release. The root of the site follows `stable`.",
  },
  external: {
    shape: "pairs",
    argument: "INVENTORY=URL",
    path: "key",
    refuse: needsWebUrl,
    description: "Another manual's `anchors.json` and address, for links to ids that this book lacks.",
  },
  search: { shape: "switch", description: "Gives the site a search.", fallback: "on" },
  llms: {
    shape: "switch",
    description: "Adds `llms.txt`, and each page as Markdown beside it, for language models.",
    fallback: "off",
  },
  stylesheet: {
    shape: "list",
    argument: "FILE",
    path: "value unless URL",
    description: "A stylesheet to load after the theme's: a file, which is copied, or a URL.",
  },
  script: {
    shape: "list",
    argument: "FILE",
    path: "value unless URL",
    description: "A script to load on every page: a file, which is copied, or a URL.",
  },
  static: {
    shape: "text",
    argument: "DIR",
    path: "value",
    description: "A folder whose files are copied into the site as they are.",
  },
  logo: { shape: "text", argument: "FILE", path: "value", description: "An image to show beside the title." },
  favicon: { shape: "text", argument: "FILE", path: "value", description: "The icon for browser tabs." },
  link: {
    shape: "pairs",
    argument: "LABEL=URL",
    refuse: (url) =>
      /^(#|\s*$)/.test(url) || isScriptUrl(url) ? "it must be a URL, or a path from the top of the site" : undefined,
    description: "A link in the header of every page.",
  },
  footer: { shape: "text", argument: "MARKDOWN", description: "A text under every page. Its links are checked." },
  head: {
    shape: "text",
    argument: "FILE",
    path: "value",
    description: "A file of HTML tags for the head of every page. It is trusted, as a script is.",
  },
  language: {
    shape: "text",
    argument: "TAG",
    refuse: (tag) => (/^[a-z]{2,8}(-[a-z\d]{1,8})*$/i.test(tag) ? undefined : "it must be a tag such as en or pt-BR"),
    description:
      "The language that the manual is written in. docbuild's own words and the direction of the text follow it.",
    fallback: "`en`",
  },
  word: {
    shape: "pairs",
    argument: "KEY=TEXT",
    refuseName: (key) =>
      Object.hasOwn(ENGLISH, key)
        ? undefined
        : (didYouMean(key, Object.keys(ENGLISH)) ?? "words.json in docbuild's package lists the keys"),
    description: "Replaces one of docbuild's own words, such as `next`.",
  },
  remarkPlugin: {
    shape: "plugins",
    argument: "MODULE",
    description: "A remark plugin, by its path or package name. It gets each file, description and doc comment.",
  },
  rehypePlugin: {
    shape: "plugins",
    argument: "MODULE",
    description: "A rehype plugin, by its path or package name. It gets the content of each page.",
  },
  strict: { shape: "switch", description: "Turns warnings into errors.", fallback: "off" },
  lenient: {
    shape: "switch",
    description: "Turns every error that can be stepped over into a warning.",
    fallback: "off",
  },
  ignore: { shape: "list", argument: "CODE", refuse: needsCode, description: "Silences one kind of diagnostic." },
  confine: {
    shape: "text",
    argument: "DIR",
    path: "value",
    description: "Refuses to read anything outside this folder, through symbolic links too.",
    fallback: "the repository, the Nix store and what settings name",
  },
  jobs: {
    shape: "count",
    argument: "N",
    description: "The most threads to use. A build needs only one, so this changes nothing.",
    fallback: "`0`",
  },
  quiet: { shape: "switch", description: "Prints only diagnostics.", fallback: "off" },
};

export const SETTINGS = Object.entries(CATALOGUE) as [keyof Configuration, Setting][];

export const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
