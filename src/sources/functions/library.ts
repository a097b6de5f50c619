import type { Position } from "unist";
import type { Fault } from "../../diagnostics/collector.js";
import type { FileOrigin } from "../../diagnostics/origin.js";
import type { Block } from "../../model/nodes.js";
import { findExports } from "../../syntax/nix/exports.js";
import type { Token } from "../../syntax/nix/lexer.js";
import { parseNix } from "../../syntax/nix/parser.js";
import type { Binding, Expression, Parameter } from "../../syntax/nix/syntax.js";
import { CommentReader, documentingComment, type ReadText } from "./comments.js";

export interface NixFunction {
  path: string[];
  description: Block[];
  /** Its definition. */
  position: Position;
  /** Absent when it only comes from elsewhere by `inherit`. */
  implementation?: string;
}

export interface NixLibrary {
  introduction: Block[];
  functions: NixFunction[];
  faults: Fault[];
}

/** The documented exports of a Nix file. */
export async function readLibrary(origin: FileOrigin, readText: ReadText): Promise<NixLibrary> {
  const file = parseNix(origin.text);
  if ("code" in file) return { introduction: [], functions: [], faults: [file] };
  const reader = new CommentReader(origin, readText);
  const opening = documentingComment(file.comments.filter(({ text }) => !text.startsWith("#")));
  const introduction = opening ? await reader.read(opening) : [];
  const functions: NixFunction[] = [];
  for (const { path, bindings } of findExports(file.expression)) {
    const definition = (bindings.findLast(({ isInherited }) => !isInherited) ?? bindings[0]) as Binding;
    const comment = bindings.map(commentOf).find((found) => found);
    const description = comment ? await reader.read(comment, parametersOf(definition.value, comment)) : [];
    if (description.length === 0) continue;
    const position = origin.lines.positionOf({ offset: definition.start, length: definition.path.join(".").length });
    const implementation = definition.isInherited ? undefined : sourceOf(definition, origin.text);
    functions.push({ path, description, position, implementation });
  }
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
