import { isHtmlName, isPageName, isScriptUrl } from "../common/url.js";
import { SEVERITIES } from "../diagnostics/codes.js";
import { didYouMean } from "../diagnostics/suggest.js";
import { ENGLISH } from "../model/words.js";
import type { Catalogue, Given } from "./setting.js";

const needsWebUrl = (url: string): string | undefined =>
  /^https?:\/\/./.test(url) && URL.canParse(url) ? undefined : "it must be a URL that starts with https:// or http://";

function needsTemplate(url: string): string | undefined {
  const unknown = /\{(?!path\}|revision\})\w*\}/.exec(url)?.[0];
  if (unknown) return `${unknown} is unknown; use {path} and {revision}`;
  if (!url.includes("{path}")) return "it must contain {path}, as in https://example.org/blob/{revision}/{path}";
  return url.startsWith("file:") ? undefined : needsWebUrl(url);
}

const needsCode = (code: string): string | undefined =>
  SEVERITIES.has(code)
    ? undefined
    : `no diagnostic has this code; ${didYouMean(code, SEVERITIES.keys()) ?? "use the one in a message's brackets"}`;

export const CORE_SETTINGS = {
  output: {
    shape: "text",
    stage: "site",
    topic: "Output",
    short: "-o",
    argument: "DIR",
    path: "value",
    description: "The folder to write the site to.",
  },
  index: {
    shape: "text",
    stage: "source",
    topic: "Output",
    default: "index.html",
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
    stage: "site",
    topic: "Output",
    default: "split",
    argument: "NAME",
    choices: ["split", "single", "both"],
    description: "Small pages (`split`), only the declared pages (`single`), or `both`.",
    fallback: "`split`",
  },
  keepPaths: {
    shape: "switch",
    stage: "source",
    topic: "Output",
    description:
      "Publishes a plain folder's `guide/setup.md` as `guide/setup.html`. `guide-setup.html` forwards there.",
    fallback: "off",
  },
  baseUrl: {
    shape: "text",
    stage: "site",
    topic: "Output",
    argument: "URL",
    refuse: needsWebUrl,
    description: "Where the site is published. It adds canonical links, `sitemap.xml`, and OpenGraph's URL and image.",
  },
  sourceKind: {
    shape: "text",
    stage: "source",
    topic: "Sources",
    argument: "KIND",
    description: "How to read the source, if not as its own files say.",
  },
  dialect: {
    shape: "text",
    stage: "source",
    topic: "Sources",
    argument: "NAME",
    choices: ["nixpkgs", "github"],
    description: "The Markdown that a book is written in: `nixpkgs`, or `github` as in a plain folder.",
    fallback: "`nixpkgs`",
  },
  nixpkgs: {
    shape: "text",
    stage: "source",
    topic: "Sources",
    argument: "PATH-OR-FLAKE",
    path: "value unless flake",
    description: "The Nixpkgs that modules are evaluated with: a folder, or a flake such as `github:NixOS/nixpkgs`.",
    fallback: "the `nixpkgs` input of the module's flake, or else `<nixpkgs>`",
  },
  within: {
    shape: "list",
    stage: "source",
    topic: "Sources",
    argument: "PATH-OR-FLAKE",
    path: "value unless flake",
    description: "Home Manager, flake-parts or nix-darwin, as the host that gives modules their `lib` and arguments.",
    fallback: "the flake's input of that kind",
  },
  args: {
    shape: "text",
    stage: "source",
    topic: "Sources",
    argument: "FILE",
    path: "value",
    description: "A Nix file with further arguments for modules: a set, or a function of `lib` and `pkgs`.",
  },
  nav: {
    shape: "text",
    stage: "source",
    topic: "Sources",
    argument: "FILE",
    path: "value",
    description: "The outline of the book.",
    fallback: "`nav.json` beside the root",
  },
  exclude: {
    shape: "list",
    stage: "source",
    topic: "Sources",
    argument: "GLOB",
    description: "Files that are not published for merely lying in a folder, from the source folder: `drafts/**`.",
  },
  define: {
    shape: "pairs",
    stage: "source",
    topic: "Sources",
    argument: "NAME=TEXT",
    description: "Puts a text in place of `@NAME@`.",
  },
  defineFile: {
    shape: "pairs",
    stage: "source",
    topic: "Sources",
    argument: "NAME=FILE",
    path: "value",
    description: "Puts a file's content in place of `@NAME@`.",
  },
  rawHtml: {
    shape: "switch",
    stage: "source",
    topic: "Sources",
    negation: "Shows raw HTML as text.",
    description: "Renders raw HTML in Markdown files, sanitised, instead of showing it as text.",
    fallback: "on in a plain folder, off in a book",
  },
  sourceUrl: {
    shape: "text",
    stage: "source",
    topic: "Links",
    argument: "URL",
    refuse: needsTemplate,
    description: "Where source files are shown, with `{revision}` and `{path}` in it.",
    fallback: "Nixpkgs on GitHub for options, and no link for other files",
  },
  sourceRoot: {
    shape: "list",
    stage: "source",
    topic: "Links",
    argument: "DIR",
    path: "value",
    description: "A folder that `{path}` is relative to. The first that holds a file is used.",
    fallback: "the source folder",
  },
  revision: {
    shape: "text",
    stage: "source",
    topic: "Links",
    default: "master",
    argument: "REV",
    description: "The commit or branch that links to source files name.",
    fallback: "`master`",
  },
  editUrl: {
    shape: "text",
    stage: "site",
    topic: "Links",
    argument: "URL",
    refuse: needsTemplate,
    description: "Where a page's source is edited, with `{revision}` and `{path}` in it.",
  },
  external: {
    shape: "pairs",
    stage: "source",
    topic: "Links",
    argument: "INVENTORY=URL",
    path: "key",
    refuse: needsWebUrl,
    description:
      "Another manual's folder or `anchors.json`, and its address, for links to ids that this book lacks. A folder also joins the search.",
  },
  manpageUrls: {
    shape: "text",
    stage: "source",
    topic: "Links",
    argument: "FILE",
    path: "value",
    description: "JSON that maps man pages, such as `nix.conf(5)`, to URLs.",
    fallback: "`manpage-urls.json` beside the root",
  },
  redirects: {
    shape: "text",
    stage: "source",
    topic: "Releases",
    argument: "FILE",
    path: "value",
    description: "The redirects file.",
    fallback: "`redirects.json` beside the root",
  },
  redirectExempt: {
    shape: "list",
    stage: "source",
    topic: "Releases",
    argument: "PREFIX",
    description: "Ids with this prefix need no entry in the redirects file.",
  },
  against: {
    shape: "text",
    stage: "source",
    topic: "Releases",
    argument: "PUBLISHED",
    path: "value",
    description: "An earlier site, or its `anchors.json`, whose every address must still lead somewhere.",
  },
  title: {
    shape: "text",
    stage: "source",
    topic: "Appearance",
    argument: "TEXT",
    description: "The title of the manual.",
    fallback: "the root file's heading",
  },
  logo: {
    shape: "text",
    stage: "site",
    topic: "Appearance",
    argument: "FILE",
    path: "value",
    description: "An image to show beside the title.",
  },
  favicon: {
    shape: "text",
    stage: "site",
    topic: "Appearance",
    argument: "FILE",
    path: "value",
    description: "The icon for browser tabs.",
  },
  link: {
    shape: "pairs",
    stage: "site",
    topic: "Appearance",
    argument: "LABEL=URL",
    refuse: (url) =>
      /^(#|\s*$)/.test(url) || isScriptUrl(url) ? "it must be a URL, or a path from the top of the site" : undefined,
    description: "A link in the header of every page.",
  },
  footer: {
    shape: "text",
    stage: "source",
    topic: "Appearance",
    argument: "MARKDOWN",
    description: "A text under every page. Its links are checked.",
  },
  head: {
    shape: "text",
    stage: "site",
    topic: "Appearance",
    argument: "FILE",
    path: "value",
    description: "A file of HTML tags for the head of every page. It is trusted, as a script is.",
  },
  stylesheet: {
    shape: "list",
    stage: "site",
    topic: "Appearance",
    argument: "FILE",
    path: "value unless URL",
    description: "A stylesheet to load after the theme's: a file, which is copied, or a URL.",
  },
  script: {
    shape: "list",
    stage: "site",
    topic: "Appearance",
    argument: "FILE",
    path: "value unless URL",
    description: "A script to load on every page: a file, which is copied, or a URL.",
  },
  static: {
    shape: "text",
    stage: "source",
    topic: "Appearance",
    argument: "DIR",
    path: "value",
    description: "A folder whose files are copied into the site as they are.",
  },
  language: {
    shape: "text",
    stage: "source",
    topic: "Appearance",
    default: "en",
    argument: "TAG",
    refuse: (tag) => (/^[a-z]{2,8}(-[a-z\d]{1,8})*$/i.test(tag) ? undefined : "it must be a tag such as en or pt-BR"),
    description:
      "The language that the manual is written in. docbuild's own words and the direction of the text follow it.",
    fallback: "`en`",
  },
  word: {
    shape: "pairs",
    stage: "source",
    topic: "Appearance",
    argument: "KEY=TEXT",
    refuseName: (key) =>
      Object.hasOwn(ENGLISH, key)
        ? undefined
        : (didYouMean(key, Object.keys(ENGLISH)) ?? "words.json in docbuild's package lists the keys"),
    description: "Replaces one of docbuild's own words, such as `next`.",
  },
  strict: {
    shape: "switch",
    stage: "check",
    topic: "Checking",
    description: "Turns warnings into errors.",
    fallback: "off",
  },
  lenient: {
    shape: "switch",
    stage: "check",
    topic: "Checking",
    description: "Turns every error that can be stepped over into a warning.",
    fallback: "off",
  },
  ignore: {
    shape: "list",
    stage: "check",
    topic: "Checking",
    argument: "CODE",
    refuse: needsCode,
    description: "Silences one kind of diagnostic.",
  },
  confine: {
    shape: "text",
    stage: "source",
    topic: "Checking",
    argument: "DIR",
    path: "value",
    description: "Refuses to read anything outside this folder, through symbolic links too.",
    fallback: "the repository, the Nix store and what settings name",
  },
  quiet: {
    shape: "switch",
    stage: "check",
    topic: "Checking",
    short: "-q",
    description: "Prints only diagnostics.",
    fallback: "off",
  },
} as const satisfies Catalogue;

/** Every setting. A feature adds its own by declaration merging. */
export interface SettingTable extends Readonly<typeof CORE_SETTINGS> {}

export type SettingKey = keyof SettingTable;

/** What `docbuild.json` and the command line's flags can say. The manual describes each key. */
export type Configuration = { -readonly [Key in SettingKey]?: Given<SettingTable[Key]> };

/** Keys that have no effect any more. A stored docbuild.json may still have them. */
export const RETIRED_KEYS = ["jobs"];
