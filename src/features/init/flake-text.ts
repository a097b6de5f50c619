import type { Fault } from "../../core/diagnostics/collector.js";
import type { FileOrigin } from "../../core/diagnostics/origin.js";
import { resolveFrom } from "../../core/host/paths.js";
import { findExports, isImport } from "../../nix/exports.js";
import { parseNix } from "../../nix/parser.js";
import type { Expression } from "../../nix/syntax.js";

/** One of a flake's outputs. */
export interface FlakeOutput {
  attribute: string[];
  /** A key that is equal for outputs that are aliases of one value, as far as the text shows. */
  identity: string;
  /** The output's path, if it is only a path or the import of one. */
  file?: string;
}

/** The ways in which a flake reaches its own outputs, also through flake-parts. */
const OWN = [["self", "outputs"], ["self"], ["inputs", "self"], ["config", "flake"]];

const LONGEST_CHAIN = 20;

interface FlakeText {
  description?: string;
  /** The outputs whose attribute paths have one or two names. */
  outputs: FlakeOutput[];
  /** Looks up an output that evaluation found, for its identity and file. */
  outputAt(attribute: string[]): FlakeOutput;
}

/** What flake.nix shows without being evaluated. */
export function readFlakeText(origin: FileOrigin): FlakeText | Fault {
  const parsed = parseNix(origin.text);
  if ("code" in parsed) return parsed;
  const top = exportsOf(parsed.expression, origin);
  const [description, outputs] = ["description", "outputs"].map((name) => top.find(({ path }) => path.join() === name));
  return {
    description: description?.value?.type === "string" ? description.value.text : undefined,
    ...outputsOf(outputs?.value ?? { type: "other" }, origin),
  };
}

const exportsOf = (expression: Expression, origin: FileOrigin): { path: string[]; value?: Expression }[] =>
  (findExports({ origin, expression, comments: [], containers: [] }) ?? []).map(({ path, steps }) => ({
    path,
    value: steps.at(-1)?.binding.value,
  }));

function outputsOf(expression: Expression, origin: FileOrigin): Omit<FlakeText, "description"> {
  // flake-parts nests the outputs under `flake`, so that name is dropped.
  const written = exportsOf(expression, origin)
    .map(({ path, value }) => ({ attribute: path[0] === "flake" ? path.slice(1) : path, value }))
    .filter(({ attribute }) => attribute.length > 0);

  const follow = (attribute: string[], stepsLeft: number): Omit<FlakeOutput, "attribute"> => {
    const found = written.findLast((output) => startsWith(attribute, output.attribute) && ownPathOf(output.value));
    const target = found && ownPathOf(found.value);
    if (target && stepsLeft > 0) return follow([...target, ...attribute.slice(found.attribute.length)], stepsLeft - 1);
    const { value } = written.find((output) => output.attribute.join() === attribute.join()) ?? {};
    // `import ./a.nix` is that file, and `import ./a.nix self` is not.
    const path = value?.type === "call" && isImport(value) && value.arguments.length === 1 ? value.arguments[0] : value;
    const file = path?.type === "path" && !/^[<~]/.test(path.text) ? resolveFrom(origin.file, path.text) : undefined;
    const twin = value && written.find((output) => output.value === value);
    return { identity: file ?? JSON.stringify(twin?.attribute ?? attribute), file };
  };

  const outputAt = (attribute: string[]): FlakeOutput => ({ attribute, ...follow(attribute, LONGEST_CHAIN) });
  return { outputs: written.flatMap(({ attribute }) => (attribute.length <= 2 ? outputAt(attribute) : [])), outputAt };
}

const startsWith = (path: string[], start: string[]): boolean => start.every((name, index) => path[index] === name);

function ownPathOf(value: Expression | undefined): string[] | undefined {
  if (value?.type !== "reference") return undefined;
  const start = OWN.find((way) => startsWith(value.path, way));
  return start && value.path.slice(start.length);
}
