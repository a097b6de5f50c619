// Normalises types, signatures and defaults, so that a mere rewording does not count as a change.

import { LIMITS } from "../../../core/common/limits.js";
import { collapseSpace, dottedPrefixes } from "../../../core/common/strings.js";
import { lexNix } from "../../../nix/lexer.js";

/**
 * A quoted string. The lookbehind keeps each escaped quote from starting a scan to the end, which would be quadratic.
 */
const QUOTED = /((?<!\\)"(?:[^"\\]|\\.)*")/s;

/** An option's type, without Nixpkgs' rewordings. */
export function plainType(type: string): string {
  const reworded = type
    .split(QUOTED)
    .map((part, index) =>
      index % 2 === 1
        ? part
        : part
            .replace(/\s+/g, " ")
            .replaceAll("open submodule of ", "")
            .replaceAll("absolute path", "path")
            .replaceAll("YAML 1.1", "YAML"),
    );
  return withoutRedundantBrackets(reworded.join("").replace(/\\+/g, "\\").trim());
}

/**
 * Removes a type's redundant brackets, which vary between Nixpkgs versions. Only those around an "or" inside a larger
 * type matter.
 */
function withoutRedundantBrackets(type: string): string {
  const open: { at: number; isChoice: boolean }[] = [];
  const redundant = new Set<number>();
  const kept = new Map<number, number>();
  for (const { 0: mark, index } of type.matchAll(/(?<!\\)"(?:[^"\\]|\\.)*"|[()]| or /gs)) {
    const inner = open.at(-1);
    if (mark === "(") open.push({ at: index, isChoice: false });
    else if (mark === " or " && inner) inner.isChoice = true;
    else if (mark === ")" && inner) {
      open.pop();
      // Brackets that touch other characters belong to a regular expression, and stay.
      const standsApart = /[ (]/.test(type[inner.at - 1] ?? " ") && /[ ),]/.test(type[index + 1] ?? " ");
      if (standsApart && !inner.isChoice) redundant.add(inner.at).add(index);
      else if (standsApart) kept.set(inner.at, index);
    }
  }
  let [first, last] = [0, type.length - 1];
  while (redundant.has(first)) first++;
  while (redundant.has(last)) last--;
  if (kept.get(first) === last) redundant.add(first).add(last);
  return type.replace(/[()]/g, (mark, index: number) => (redundant.has(index) ? "" : mark));
}

/** A function's type, without its name and its spacing. */
export const plainSignature = (type: string): string =>
  type
    .replace(/^[\w.'-]+\s*::/, "")
    .replace(/\s+/g, " ")
    .replace(/ (?!\w)|(?<!\w) /g, "");

/** Nix code, without its layout. Space inside a string counts, but for the indentation that Nix strips. */
export function plainCode(code: string): string {
  const parts: string[] = [];
  /**
   * A stack of the open strings: the index in `parts` where an indented one starts, or undefined for one in double
   * quotes.
   */
  const starts: (number | undefined)[] = [];
  let isInString = false;
  for (const { type, text } of lexNix(code)) {
    if (type === "space") continue;
    if (type === "interpolation") isInString = text === "}" && starts.length > 0;
    if (type !== "quote") {
      parts.push(type === "comment" ? collapseSpace(text) : text);
      continue;
    }
    if (isInString) {
      const start = starts.pop();
      if (start !== undefined) parts.push(withoutNixIndentation(parts.splice(start).join("\0")));
    } else starts.push(text === "''" ? parts.length + 1 : undefined);
    isInString = !isInString;
    parts.push(text);
  }
  return parts.join("\0");
}

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

/** The text of code that is one string without interpolation. */
function stringIn(code: string): string | undefined {
  const [first, ...rest] = lexNix(code);
  const marks = rest.filter(({ type }) => type === "quote" || type === "interpolation");
  if (first?.type !== "quote" || marks.length !== 1 || marks[0] !== rest.at(-1)) return undefined;
  const body = code.slice(first.text.length, -first.text.length);
  if (first.text === "''")
    return withoutNixIndentation(body).replace(/''(['$])/g, (_, mark) => (mark === "$" ? "$" : "''"));
  const text = body.replace(/\\(.)/gs, (_, mark: string) => ESCAPES[mark] ?? mark);
  return text.startsWith("\r\n") ? withoutNixIndentation(text) : text.replaceAll("\r\n", "\n");
}

export const isEmpty = (code: string): boolean => /^(\[\s*\]|\{\s*\})$/.test(code);

/** The code of each attribute, if some code is a plain set. */
export function attributesIn(code: string): Map<string, string> | undefined {
  if (!code.startsWith("{") || !code.endsWith("}")) return undefined;
  const attributes = new Map<string, string>();
  let [depth, binding] = [0, ""];
  for (const { type, text } of lexNix(code.slice(1, -1))) {
    const mark = type === "string" ? "" : text;
    if (["{", "${", "[", "("].includes(mark)) depth++;
    else if (["}", "]", ")"].includes(mark) && --depth < 0) return undefined;
    if (mark !== ";" || depth > 0) {
      binding += type === "comment" ? " " : text;
      continue;
    }
    const [, name, value] = /^((?:[\w.'-]|"[^"]*")+)\s*=(?!=)(.*)$/s.exec(binding.trim()) ?? [];
    if (name === undefined || value === undefined) return undefined;
    attributes.set(name.replace(/^"([\w-]+)"$/, "$1"), value.trim());
    binding = "";
  }
  return binding.trim() ? undefined : attributes;
}

/** Code that means something else in quotes, and that nobody would write as a `defaultText`. */
const SCALAR = /^(true|false|null|-?[\d.]+|[.~]+\/\S*|".*")$/s;

/** Whether a string spells some code, as a `defaultText` without `literalExpression` does. */
function spells(text: string | undefined, code: string): boolean {
  if (text === undefined) return false;
  if (SCALAR.test(code) && !code.includes("${")) return false;
  return plainCode(text) === plainCode(code) || lacksQuotes(text, code);
}

/** Whether a text is an interpolated string that lacks its quotes, as in many a `literalExpression`. */
const lacksQuotes = (text: string, code: string): boolean =>
  text.includes("${") && plainCode(`"${text}"`) === plainCode(code);

/** Whether two defaults of an option are documented alike. `cfg` may stand for any set that holds the option. */
export function isSameDefault(before: string, after: string, name: string): boolean {
  if (isSameText(before, after)) return true;
  if (!before.includes("cfg.") && !after.includes("cfg.")) return false;
  return dottedPrefixes(name).some((prefix) => {
    const spelledOut = (text: string): string => text.replace(/(?<![\w.'/-])cfg\./g, () => `config.${prefix}.`);
    return isSameText(spelledOut(before), spelledOut(after));
  });
}

function isSameText(before: string, after: string, depth = 0): boolean {
  const bare = (text: string): string =>
    text
      .trim()
      .replace(/^`([^`]+)`$/, "$1")
      .replaceAll("builtins.toString ", "toString ");
  const [old, now] = [bare(before), bare(after)];
  if (plainCode(old) === plainCode(now)) return true;
  // A type that turns from a list into a set is no less empty.
  if (isEmpty(old) && isEmpty(now)) return true;
  const [oldSet, newSet] = [attributesIn(old), attributesIn(now)];
  if (oldSet && newSet && depth < LIMITS.nesting) {
    const isKept = ([name, value]: [string, string]): boolean => isSameText(value, newSet.get(name) ?? "", depth + 1);
    return oldSet.size === newSet.size && [...oldSet].every(isKept);
  }
  const [oldText, newText] = [stringIn(old), stringIn(now)];
  if (oldText !== undefined && newText !== undefined) return oldText === newText;
  return (
    depth === 0 && (spells(oldText, now) || spells(newText, old) || lacksQuotes(old, now) || lacksQuotes(now, old))
  );
}

/** Strips the indentation of an indented string as Nix does, which counts only spaces. */
function withoutNixIndentation(text: string): string {
  const lines = text
    // In a CRLF file, Nix keeps the line end after the opening quotes, and so strips no indentation.
    .replace(/^( *\n)?( *\r\n)?/, "")
    .replace(/\n +$/, "\n")
    .split(/\r?\n/);
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/[^ ]/)) : least), Infinity);
  return lines.map((line) => line.slice(indent)).join("\n");
}
