import { existsSync } from "node:fs";
import type { Syntax } from "refractor/core";
import { loadBundle } from "../../host/bundles.js";
import { packageFile, requirePackageFile } from "../../host/package-files.js";
import { addSegment, type Segment, type SegmentKind } from "./segments.js";

const ALIASES = new Map(
  Object.entries({
    bash: "sh shell zsh env envrc",
    cpp: "c++ cc hpp",
    csharp: "cs",
    docker: "dockerfile",
    "dns-zone-file": "dns-zone",
    haskell: "hs",
    ini: "conf cfg",
    javascript: "js mjs",
    json: "jsonc",
    latex: "tex",
    lisp: "elisp emacs-lisp",
    makefile: "make",
    markdown: "md",
    markup: "html xhtml xml svg",
    python: "py python3",
    ruby: "rb",
    rust: "rs",
    typescript: "ts",
    yaml: "yml",
    diff: "patch",
  }).flatMap(([name, aliases]) => aliases.split(" ").map((alias) => [alias, name] as const)),
);

const KINDS = new Map(
  Object.entries({
    keyword: "keyword atrule tag title important selector section-name",
    string: "string char attr-value regex url",
    comment: "comment prolog doctype cdata shebang",
    constant: "number boolean constant null symbol",
    attribute: "property attr-name key variable",
    function: "function builtin class-name",
    special: "interpolation entity coord",
    inserted: "inserted",
    deleted: "deleted",
  }).flatMap(([kind, classes]) => classes.split(" ").map((name) => [name, kind as SegmentKind] as const)),
);

type Prism = typeof import("refractor/core").refractor;

type Grammar = NonNullable<Prism["languages"][string]>;

interface PrismToken {
  type: string;
  alias?: string | string[];
  content: PrismContent;
}

type PrismContent = string | PrismToken | PrismContent[];

const grammars = new Map<string, Grammar | undefined>();
let core: { prism: Prism; builtIn: Set<string> } | undefined;

/**
 * Prism's grammars change each other as they are registered. Each is made from a clean slate here, so that a listing
 * comes out the same whatever else was highlighted before.
 */
function loadGrammar(name: string): Grammar | undefined {
  const file = `grammars/${name}.cjs`;
  if (!/^[a-z][a-z\d-]*$/.test(name) || !existsSync(packageFile(file))) return undefined;
  const syntax = requirePackageFile<{ default: Syntax }>(file).default;
  if (!core) {
    const { refractor } = loadBundle<{ refractor: Prism }>("rare/refractor");
    core = { prism: refractor, builtIn: new Set(Object.keys(refractor.languages)) };
  }
  const { prism, builtIn } = core;
  for (const known of Object.keys(prism.languages)) if (!builtIn.has(known)) delete prism.languages[known];
  prism.register(syntax);
  const grammar = prism.languages[name];
  if (grammar && HAS_WORD_COMMENTS.has(name)) startCommentsAtWords(grammar as { comment?: unknown });
  return grammar;
}

const HAS_WORD_COMMENTS = new Set(["bash", "yaml"]);

/**
 * Makes `#` start a comment only at the start of a word, since Prism misreads `nix run nixpkgs#hello`. The shell's rule
 * is shared with `$(…)`, so it is changed in place.
 */
function startCommentsAtWords(grammar: { comment?: unknown }): void {
  const rule = { pattern: /(^|[\s;&|()])#.*/, lookbehind: true };
  grammar.comment = grammar.comment instanceof RegExp ? rule : Object.assign(grammar.comment ?? {}, rule);
}

/** Some of Prism's patterns take quadratic time. */
const LONGEST_LISTING = 30_000;
const LONGEST_LINE = 1_000;

/** Highlights with one of refractor's grammars, which is loaded on first use. Undefined if it has none. */
export function highlightWithGrammar(code: string, language: string): Segment[] | undefined {
  if (code.length > LONGEST_LISTING || code.split("\n").some((line) => line.length > LONGEST_LINE)) return undefined;
  const name = ALIASES.get(language) ?? language;
  if (!grammars.has(name)) grammars.set(name, loadGrammar(name));
  const grammar = grammars.get(name);
  if (!grammar || !core) return undefined;
  const segments: Segment[] = [];
  const add = (content: PrismContent, kind?: SegmentKind): void => {
    if (typeof content === "string") addSegment(segments, content, kind);
    else if (Array.isArray(content)) for (const item of content) add(item, kind);
    else add(content.content, KINDS.get([content.alias].flat()[0] ?? "") ?? KINDS.get(content.type) ?? kind);
  };
  add((core.prism as unknown as { tokenize(code: string, grammar: Grammar): PrismContent }).tokenize(code, grammar));
  return segments;
}
