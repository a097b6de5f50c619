import { findNodeAtLocation, type JSONPath, type Node, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import type { Diagnostics, Fault } from "../diagnostics/collector.js";
import type { FileOrigin, Place } from "../diagnostics/origin.js";
import { memoize } from "./memoize.js";

const valueOfFile = memoize(({ text }: FileOrigin): unknown => JSON.parse(text));

/** A file's JSON value, or undefined once its fault is reported. */
export function parseJson(origin: FileOrigin, diagnostics: Diagnostics): unknown {
  try {
    return valueOfFile(origin);
  } catch {
    diagnostics.reportFaults([syntaxFault(origin.text)], origin);
    return undefined;
  }
}

const SYNTAX_HINTS = new Map([
  ["CommaExpected", "add a comma before this"],
  ["ColonExpected", "add a colon between the key and its value"],
  ["PropertyNameExpected", "a key in double quotes must stand here"],
  ["ValueExpected", "a value must stand here"],
  ["CloseBraceExpected", "a closing } is missing; the file may be cut short"],
  ["CloseBracketExpected", "a closing ] is missing; the file may be cut short"],
  ["EndOfFileExpected", "remove what follows the end of the value"],
  ["UnexpectedEndOfString", 'close the string with " on the same line'],
  ["InvalidEscapeCharacter", "write a backslash as \\\\"],
  ["InvalidCharacter", "write a tab as \\t, and other control characters as \\u00XX"],
]);

/** Says why `JSON.parse` refused a text, since its own message has no line and no remedy. */
export function syntaxFault(text: string): Fault {
  const fault = (cause: string, offset: number, length: number, hint: string): Fault => ({
    code: "invalid-json",
    message: `this is not valid JSON: ${cause}`,
    at: { offset, length },
    hint,
  });
  if (!text.trim()) return fault("the file is empty", 0, 0, "write {} for no entries");
  const error = firstError(text);
  if (!error) return fault("it cannot be parsed", 0, 0, "generate the file again");
  const { name, offset, length } = error;
  const before = text.slice(0, offset).trimEnd();
  if (before.endsWith(",") && /[}\]]/.test(text.charAt(offset))) {
    return fault("a trailing comma", before.length - 1, 1, "remove the comma after the last entry");
  }
  if (name === "InvalidCommentToken") return fault("a comment", offset, length, "remove it: JSON has no comments");
  if (text.startsWith("<<<<<<<", offset)) return fault("a merge conflict", offset, length, "resolve the conflict");
  const cause = name.replace(/\B[A-Z]/g, " $&").toLowerCase();
  return fault(cause, offset, length, SYNTAX_HINTS.get(name) ?? "keys and strings need double quotes");
}

function firstError(text: string): { name: string; offset: number; length: number } | undefined {
  let found: ReturnType<typeof firstError>;
  const onError = (code: Parameters<typeof printParseErrorCode>[0], offset: number, length: number): never => {
    found = { name: printParseErrorCode(code), offset, length };
    throw found;
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch {
    // Either the first error stopped the visit, or the nesting is too deep to say more.
  }
  return found;
}

/** Finds the keys that an object repeats, since `JSON.parse` silently keeps the last value. */
export function repeatedKeys(text: string): Fault[] {
  const faults: Fault[] = [];
  const open: Map<string, { offset: number; length: number }>[] = [];
  const onObjectProperty = (key: string, offset: number, length: number, line: number): void => {
    const at = open.at(-1)?.get(key);
    open.at(-1)?.set(key, { offset, length });
    const message = `the key "${key}" comes again on line ${line + 1}, and only its last value counts`;
    if (at) faults.push({ code: "duplicate-key", message, at, hint: "merge the two, or remove one" });
  };
  try {
    visit(text, {
      onObjectBegin: () => void open.push(new Map()),
      onObjectEnd: () => void open.pop(),
      onObjectProperty,
    });
  } catch {
    // The text nests too deeply for the visitor.
  }
  return faults;
}

/** The syntax tree of a text that `JSON.parse` accepts, unless it nests too deeply to have one. */
export function jsonTree(text: string): Node | undefined {
  try {
    return parseTree(text);
  } catch {
    return undefined;
  }
}

/** Returns a function that locates a value by its path. It builds a syntax tree, so it suits only small files. */
export function jsonLocator(origin: FileOrigin): (path: JSONPath) => Place {
  let tree: Node | undefined;
  return (path) => {
    tree ??= jsonTree(origin.text);
    for (let length = path.length; tree && length > 0; length--) {
      const node = findNodeAtLocation(tree, path.slice(0, length));
      if (node) return origin.locate(node.parent?.type === "property" ? node.parent : node);
    }
    return origin.locate();
  };
}
