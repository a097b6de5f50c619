// Finds the documented names in Nix files, and makes entries of them.

import { join } from "node:path";
import type { Assembler } from "../../core/book/assembler.js";
import type { Keys } from "../../core/book/include-keys.js";
import { pushAt } from "../../core/common/collections.js";
import type { Fault } from "../../core/diagnostics/collector.js";
import type { FileOrigin } from "../../core/diagnostics/origin.js";
import type { Host } from "../../core/host/files.js";
import { resolveFrom } from "../../core/host/paths.js";
import type { Section } from "../../core/model/book.js";
import type { Block } from "../../core/model/nodes.js";
import type { Project } from "../../core/settings/project.js";
import { Finder, findExports, type NixFile, type OpenImport, type Step, stepsOf } from "../../nix/exports.js";
import type { Token } from "../../nix/lexer.js";
import { parseNix } from "../../nix/parser.js";
import type { Binding, Expression, Parameter } from "../../nix/syntax.js";
import { CommentReader, documentingComment, hasText, isDocComment } from "./comments.js";
import type { Exported } from "./model.js";
import { addFunction, functionId, withExampleId } from "./sections.js";

/** A comment, and the definition in the same file that it documents. */
export interface Documentation {
  file: NixFile;
  comment: Token;
  definition: Binding;
}

export interface DocumentedExport extends Documentation {
  path: string[];
}

export const ENTRY = "default.nix";

const mostTextOf = ({ text }: FileOrigin): number => 1_000_000 + 10 * text.length;

export const TOO_MANY_EXPORTS: Fault = {
  code: "limit-exceeded",
  message: "the sets of this file name each other so often that its exports cannot be listed",
  hint: "document a file that holds each function once",
};

/** Parses each Nix file once, so that files and comments can be told apart by identity. */
export class NixSources {
  readonly #parsed = new Map<string, NixFile | Fault>();

  /** `textOf` gives a file that another imports, unless that one is out of reach. */
  constructor(
    private readonly project: Project,
    private readonly textOf: (file: string) => FileOrigin | undefined,
  ) {}

  parse(origin: FileOrigin): NixFile | Fault {
    const { file, text } = origin;
    if (!this.#parsed.has(file)) {
      const parsed = this.project.cache.get(`nix ${file}`, [origin], () => parseNix(text));
      this.#parsed.set(file, "code" in parsed ? parsed : { ...parsed, origin });
    }
    return this.#parsed.get(file) as NixFile | Fault;
  }

  /** The Nix file at a path, or the default.nix of a folder. */
  at(path: string): NixFile | undefined {
    const { files } = this.project;
    const file = files.isFolder(path) ? join(path, ENTRY) : path;
    const origin = file.endsWith(".nix") && files.isFile(file) ? this.textOf(file) : undefined;
    const parsed = origin && this.parse(origin);
    return parsed && "code" in parsed ? undefined : parsed;
  }

  readonly open: OpenImport = (path, from) =>
    /^[<~]/.test(path) ? undefined : this.at(resolveFrom(from.origin.file, path));
}

export const behindLets = (value: Expression): Expression => (value.type === "let" ? behindLets(value.body) : value);

/** A binding's doc comment, which stands before the binding or between the `=` and the lambda. */
function commentOf({ binding: { comments, value, path } }: Step): Token | undefined {
  const lambda = behindLets(value);
  const isInner = lambda.type === "lambda" && path.length > 0;
  return documentingComment(comments) ?? (isInner ? lambda.comments.findLast(isDocComment) : undefined);
}

/** What the first comment on the way to a definition documents. */
export function documentationOf(steps: Step[], commentAt = commentOf): Documentation | undefined {
  const step = steps.find(commentAt);
  const comment = step && commentAt(step);
  if (!step || !comment) return undefined;
  const { file } = step;
  const bindings = steps.flatMap((other) => (other.file === file ? other.binding : []));
  const definition = bindings.findLast(({ isInherited }) => !isInherited) ?? step.binding;
  return hasText(comment) ? { file, comment, definition } : undefined;
}

/** The documented exports of a file, also those that it takes from others. Undefined if they are too many. */
export function documentedExports(file: NixFile, open?: OpenImport): DocumentedExport[] | undefined {
  // A file with documented exports of its own is a library, even if it takes arguments that nobody has given yet.
  const isLibrary = ({ binding, file }: Step): boolean =>
    binding.path.length === 0 && documentedExports(file)?.length !== 0;
  const found = findExports(file, open)?.flatMap(({ path, steps }) => {
    const documentation = documentationOf(steps.filter((step) => !isLibrary(step)));
    return documentation ? { ...documentation, path } : [];
  });
  if (!found) return undefined;
  const size = found.reduce(
    (sum, { comment, definition }) => sum + comment.text.length + definition.end - definition.start,
    0,
  );
  const files = new Set(found.map(({ file }) => file.origin));
  return size > [...files].reduce((sum, origin) => sum + mostTextOf(origin), 0) ? undefined : found;
}

/** The name of each parameter in `final: prev: …`, which Nix itself does not tell. */
export function parameterNamesOf(expression: Expression): string[] {
  const value = behindLets(expression);
  return value.type === "lambda" ? [value.parameters[0]?.name ?? "", ...parameterNamesOf(value.body)] : [];
}

const OF_A_LIBRARY = /^(lib|pkgs|self|final|prev|super|inputs)$/;

/** How many of a file's first arguments are those that a library gets, by their names. */
export function libraryArgumentCount(expression: Expression, isFirst = true): number {
  const value = behindLets(expression);
  if (value.type !== "lambda") return 0;
  const { parameters, body } = value;
  const next = behindLets(body);
  // An ignored argument is the library's if the function's comment follows it.
  const isIgnored = parameters[0]?.name === "_" && next.type === "lambda" && next.comments.some(isDocComment);
  const isGiven = isIgnored || parameters.length === 0 || parameters.some(({ name }) => OF_A_LIBRARY.test(name));
  // A function's own set of arguments may have such a name among others, as in `{ lib }: { src, inputs }: …`.
  const isOwn = !isFirst && parameters.length > 1 && next.type !== "lambda";
  return isGiven && !isOwn ? 1 + libraryArgumentCount(body, false) : 0;
}

/** The documentation of a file that is one function, and whose import is not at hand. */
export function fileAsFunction(file: NixFile): Documentation | undefined {
  const member = new Finder().functionIn(file, libraryArgumentCount(file.expression));
  return documentationOf(stepsOf(member ? [member] : []));
}

function parametersOf(expression: Expression, ownComment: Token): Parameter[] {
  if (expression.type !== "lambda") return [];
  const own = expression.parameters.map(({ name, comments }) => ({
    name,
    comments: comments.filter(({ offset }) => offset >= ownComment.offset + ownComment.text.length),
  }));
  return [...own, ...parametersOf(expression.body, ownComment)];
}

function sourceOf({ start, end }: Binding, source: string): string {
  const column = /[ \t]*$/.exec(source.slice(Math.max(0, start - 200), start))?.[0].length ?? 0;
  return source.slice(start, end).replace(/\n[ \t]+/g, (space) => `\n${space.slice(column + 1)}`);
}

/** Reads a comment as blocks, and reports its faults. `isPlainText` is as for `CommentReader`. */
export async function describe(
  { file: { origin }, comment, definition }: Omit<Documentation, "definition"> & Partial<Documentation>,
  { texts, diagnostics }: Assembler,
  isPlainText = false,
): Promise<Block[]> {
  const key = `comment ${comment.offset} ${origin.file}`;
  const { blocks, faults } = await texts.cached(key, [origin, definition?.start, isPlainText], async () => {
    const reader = new CommentReader(origin, (text) => texts.fragment(text), isPlainText);
    const parameters = definition ? parametersOf(behindLets(definition.value), comment) : [];
    return { blocks: await reader.read(comment, parameters), faults: reader.faults };
  });
  diagnostics.reportFaults(faults, origin);
  return [...blocks];
}

interface Entry {
  name: string;
  documentation: Documentation;
  description: Block[];
  aliases?: string[];
  exported: Exported;
  /** The name and the URL of the file with the definition. */
  link: { path: string; url?: string };
}

export function addEntry(section: Section, { name, documentation, description, aliases, exported, link }: Entry): void {
  const { file, comment, definition } = documentation;
  const { origin } = file;
  const position = origin.lines.positionOf({ offset: definition.start, length: definition.path.join(".").length });
  addFunction(section, {
    id: functionId(name),
    name,
    description: isDocComment(comment) ? description : withExampleId(description, name),
    origin,
    position,
    definition: { ...link, line: position.start.line },
    aliases,
    implementation: definition.isInherited ? undefined : sourceOf(definition, origin.text),
    exported,
  });
}

/** The names by which a library reaches functions that are not its own. */
export const OF_OTHERS = /^(builtins|pkgs|nixpkgs|inputs|prev|super)$/;

/** The other names of each function, by its path below the library's root, as `inherit (self.strings) …` gives them. */
export function aliasesIn(file: NixFile, { diagnostics }: Host): Map<string, string[]> {
  const exports = findExports(file);
  if (!exports) diagnostics.reportFaults([TOO_MANY_EXPORTS], file.origin);
  const ownNames = new Set(exports?.map(({ path }) => path[0]));
  const byPath = new Map<string, string[]>();
  for (const { path, steps } of exports ?? []) {
    const [name = "", ...deeper] = path;
    const value = steps[0]?.binding.value;
    if (deeper.length > 0 || value?.type !== "reference") continue;
    // A reference may start with `self`, `final` or the library's name, so it is also indexed without that part.
    const [first = "", ...rest] = value.path;
    const mayBeLibrary = !OF_OTHERS.test(first) && (first === "lib" || !ownNames.has(first));
    for (const target of [value.path, ...(mayBeLibrary ? [rest] : [])].map((parts) => parts.join(".")))
      if (target !== name) pushAt(byPath, target, name);
  }
  return byPath;
}

/** The keys of a `functions` block, and the section that it stands in. */
export type FunctionsBlock = Keys<"source" | "prefix", "title" | "id" | "aliases" | "exclude"> & { parent: Section };
