import type { Fault } from "../../diagnostics/collector.js";
import type { FileOrigin } from "../../diagnostics/origin.js";
import type { Block, Range } from "../../tree/nodes.js";
import { CommentReader, documentingComment } from "./comments.js";
import { findExports } from "./exports.js";
import type { Token } from "./lexer.js";
import { parseNix } from "./parser.js";
import type { Binding, Expression, Parameter } from "./syntax.js";

export interface NixFunction {
  path: string[];
  description: Block[];
  /** Its definition. */
  at: Range;
  /** Absent when it only comes from elsewhere by `inherit`. */
  implementation?: string;
}

export interface NixLibrary {
  introduction: Block[];
  functions: NixFunction[];
  faults: Fault[];
}

/** The documented exports of a Nix file. */
export function readLibrary(origin: FileOrigin): NixLibrary {
  const file = parseNix(origin.text);
  if ("code" in file) return { introduction: [], functions: [], faults: [file] };
  const reader = new CommentReader(origin);
  const opening = documentingComment(file.comments.filter(({ text }) => !text.startsWith("#")));
  const introduction = opening ? reader.read(opening) : [];
  const functions = findExports(file.expression).flatMap(({ path, bindings }): NixFunction[] => {
    const definition = (bindings.findLast(({ isInherited }) => !isInherited) ?? bindings[0]) as Binding;
    const comment = bindings.map(commentOf).find((found) => found);
    const description = comment ? reader.read(comment, parametersOf(definition.value, comment)) : [];
    if (description.length === 0) return [];
    const at = { offset: definition.start, length: definition.path.join(".").length };
    return [
      { path, description, at, implementation: definition.isInherited ? undefined : sourceOf(definition, origin.text) },
    ];
  });
  return { introduction, functions, faults: reader.faults };
}

/** A doc comment may also stand between the `=` and the lambda. */
const commentOf = ({ comments, value }: Binding): Token | undefined =>
  documentingComment(comments) ??
  (value.type === "lambda" ? value.comments.findLast(({ text }) => text.startsWith("/**")) : undefined);

function parametersOf(expression: Expression, ownComment: Token): Parameter[] {
  if (expression.type !== "lambda") return [];
  const own = expression.parameters.map(({ name, comments }) => ({
    name,
    comments: comments.filter((comment) => comment !== ownComment),
  }));
  return [...own, ...parametersOf(expression.body, ownComment)];
}

function sourceOf({ start, end }: Binding, source: string): string {
  const column = /[ \t]*$/.exec(source.slice(Math.max(0, start - 200), start))?.[0].length ?? 0;
  return source.slice(start, end).replace(/\n[ \t]+/g, (space) => `\n${space.slice(column + 1)}`);
}

/** A library's top-level names that stand for others, such as `concatStrings` for `self.strings.concatStrings`. */
export function readAliases(origin: FileOrigin): { aliases: { name: string; of: string[] }[]; faults: Fault[] } {
  const file = parseNix(origin.text);
  if ("code" in file) return { aliases: [], faults: [file] };
  const aliases = findExports(file.expression).flatMap(({ path: [name, ...deeper], bindings: [binding] }) =>
    name && deeper.length === 0 && binding?.value.type === "reference" ? [{ name, of: binding.value.path }] : [],
  );
  return { aliases, faults: [] };
}
