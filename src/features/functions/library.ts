import type { Position } from "unist";
import type { Fault } from "../../core/diagnostics/collector.js";
import type { FileOrigin } from "../../core/diagnostics/origin.js";
import type { Block } from "../../core/model/nodes.js";
import { type Export, findExports, mostExportsOf } from "../../nix/exports.js";
import type { Token } from "../../nix/lexer.js";
import { parseNix } from "../../nix/parser.js";
import type { Binding, Expression, Parameter } from "../../nix/syntax.js";
import { CommentReader, documentingComment, type ParseMarkdown } from "./comments.js";

interface NixFunction {
  path: string[];
  description: Block[];
  /** The position of the function's definition. */
  position: Position;
  /** The source of the function's binding. Absent if it is only inherited. */
  implementation?: string;
  isOlderStyle: boolean;
}

export interface NixLibrary {
  introduction: Block[];
  functions: NixFunction[];
  faults: Fault[];
}

const mostTextOf = ({ text }: FileOrigin): number => 1_000_000 + 10 * text.length;

const TOO_MANY_EXPORTS: Fault = {
  code: "limit-exceeded",
  message: "the sets of this file name each other so often that its exports cannot be listed",
  hint: "document a file that holds each function once",
};

/** The documented exports of a Nix file. */
export async function readLibrary(origin: FileOrigin, readText: ParseMarkdown): Promise<NixLibrary> {
  const file = parseNix(origin.text);
  if ("code" in file) return { introduction: [], functions: [], faults: [file] };
  const reader = new CommentReader(origin, readText);
  const opening = documentingComment(file.comments.filter(({ text }) => !text.startsWith("#")));
  const introduction = opening ? await reader.read(opening) : [];
  const functions: NixFunction[] = [];
  const exports = findExports(file.expression, mostExportsOf(origin));
  if (!exports || exports.reduce((sum, found) => sum + textSizeOf(found), 0) > mostTextOf(origin))
    return { introduction, functions, faults: [TOO_MANY_EXPORTS] };
  for (const { path, bindings } of exports) {
    const definition = (bindings.findLast(({ isInherited }) => !isInherited) ?? bindings[0]) as Binding;
    const comment = bindings.map(commentOf).find((found) => found);
    const description = comment ? await reader.read(comment, parametersOf(behindLets(definition.value), comment)) : [];
    if (description.length === 0) continue;
    const position = origin.lines.positionOf({ offset: definition.start, length: definition.path.join(".").length });
    const implementation = definition.isInherited ? undefined : sourceOf(definition, origin.text);
    functions.push({ path, description, position, implementation, isOlderStyle: !comment?.text.startsWith("/**") });
  }
  return { introduction, functions, faults: reader.faults };
}

/** The number of source characters in an export's entry: its comment and its definition. */
function textSizeOf({ bindings }: Export): number {
  const comment = bindings.map(commentOf).find((found) => found);
  const { start, end } = bindings.at(-1) as Binding;
  return comment ? comment.text.length + end - start : 0;
}

const behindLets = (value: Expression): Expression => (value.type === "let" ? behindLets(value.body) : value);

/** A binding's doc comment, which stands before the binding or between the `=` and the lambda. */
function commentOf({ comments, value }: Binding): Token | undefined {
  const lambda = behindLets(value);
  return (
    documentingComment(comments) ??
    (lambda.type === "lambda" ? lambda.comments.findLast(({ text }) => text.startsWith("/**")) : undefined)
  );
}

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
  const exports = findExports(file.expression, mostExportsOf(origin));
  if (!exports) return { aliases: [], faults: [TOO_MANY_EXPORTS] };
  const aliases = exports.flatMap(({ path: [name, ...deeper], bindings: [binding] }) =>
    name && deeper.length === 0 && binding?.value.type === "reference" ? [{ name, of: binding.value.path }] : [],
  );
  return { aliases, faults: [] };
}
