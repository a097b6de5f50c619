import { createRequire } from "node:module";
import type { RootContent } from "hast";
import type { refractor as Refractor, Syntax } from "refractor/core";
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

/** Prism's state once one grammar is registered. */
interface Grammar {
  languages: Record<string, unknown>;
  hooks: unknown;
}

type Prism = typeof Refractor & { hooks: { all: unknown } };

const load = createRequire(import.meta.url);
const grammars = new Map<string, Grammar | undefined>();
let core: { prism: Prism; blank: Record<string, unknown> } | undefined;

/**
 * Prism's grammars change each other as they are registered. Each gets a state of its own here, so that a listing
 * comes out the same whatever else its thread has seen.
 */
function activate({ languages, hooks }: Grammar, prism: Prism): void {
  for (const name of Object.keys(prism.languages)) delete prism.languages[name];
  Object.assign(prism.languages, languages);
  prism.hooks.all = hooks;
}

function prismWith(name: string): Prism | undefined {
  if (!grammars.has(name)) grammars.set(name, register(name));
  const grammar = grammars.get(name);
  if (grammar && core) activate(grammar, core.prism);
  return grammar && core?.prism;
}

function register(name: string): Grammar | undefined {
  if (!/^[a-z][a-z\d-]*$/.test(name) || name === "all" || name === "core") return undefined;
  let syntax: Syntax;
  try {
    syntax = load(`refractor/${name}`).default;
  } catch {
    return undefined;
  }
  if (!core) {
    const prism: Prism = load("refractor/core").refractor;
    core = { prism, blank: { ...prism.languages } };
  }
  activate({ languages: core.blank, hooks: {} }, core.prism);
  core.prism.register(syntax);
  return core.prism.registered(name)
    ? { languages: { ...core.prism.languages }, hooks: core.prism.hooks.all }
    : undefined;
}

/** Highlights with one of refractor's grammars, which is loaded on first use. Undefined if it has none. */
export function highlightWithGrammar(code: string, language: string): Segment[] | undefined {
  const name = ALIASES.get(language) ?? language;
  const prism = prismWith(name);
  if (!prism) return undefined;
  const segments: Segment[] = [];
  const add = (node: RootContent, kind?: SegmentKind): void => {
    if (node.type === "text") addSegment(segments, node.value, kind);
    if (node.type !== "element") return;
    const own = (node.properties.className as string[]).map((name) => KINDS.get(name)).findLast((found) => found);
    for (const child of node.children) add(child, own ?? kind);
  };
  for (const node of prism.highlight(code, name).children) add(node);
  // Some grammars rewrite what they match.
  return segments.map(({ text }) => text).join("") === code ? segments : undefined;
}
