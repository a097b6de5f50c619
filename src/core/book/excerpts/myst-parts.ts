// MyST's two directives choose a part of a file with options of the same names, but not of the same meanings.

import { plural } from "../../common/strings.js";
import { displayPath, type TextOrigin } from "../../diagnostics/origin.js";
import { accepted, type DirectiveReader } from "./directive.js";
import {
  cutAtWords,
  dedented,
  joined,
  type Line,
  type LineSlice,
  linesOf,
  linesOfFile,
  missingWords,
  selectNumbered,
} from "./selection.js";

/** Selects the part of a file that a `{literalinclude}` asks for. It always keeps whole lines. */
export function literalPart(file: TextOrigin, directive: DirectiveReader): TextOrigin | undefined {
  const all = linesOfFile(file);
  let span: LineSlice | undefined = { from: 0, to: all.length };
  for (const key of ["start-after", "start-at", "end-before", "end-at"] as const) {
    const option = directive.option(key);
    if (option)
      span = accepted<LineSlice>(cutAtWords(file, span, key, option.value), option.request, directive.project);
    if (!span) return undefined;
  }
  const within = span.to - span.from === all.length ? all : all.slice(span.from, span.to);
  const numbers = directive.option("lines");
  const chosen = numbers
    ? accepted<readonly Line[]>(selectNumbered(within, numbers.value, file.file), numbers.request, directive.project)
    : within;
  if (!chosen) return undefined;
  let lines = [...chosen];
  const dedent = directive.option("dedent");
  if (dedent) lines = dedented(lines, dedent.value === "" ? undefined : directive.number("dedent", 0));
  const [before, after] = [directive.option("prepend"), directive.option("append")];
  if (before) lines.unshift({ text: before.value, offset: lines[0]?.offset ?? 0 });
  if (after) lines.push({ text: after.value, offset: lines.at(-1)?.offset ?? 0 });
  return joined(lines, file);
}

/**
 * Selects the part of a file that an `{include}` asks for. Line numbers work as a Python slice, and markers can cut
 * within a line.
 */
export function includedPart(file: TextOrigin, directive: DirectiveReader): TextOrigin | undefined {
  const { project } = directive;
  const all = linesOfFile(file);
  const indexOf = (key: string, fallback: number): number => {
    const number = directive.number(key, -Infinity) ?? fallback;
    return number < 0 ? Math.max(0, all.length + number) : Math.min(number, all.length);
  };
  const [firstIndex, endIndex] = [indexOf("start-line", 0), indexOf("end-line", all.length)];
  const [first, last] = firstIndex < endIndex ? [all[firstIndex], all[endIndex - 1]] : [];
  if (!first && all.length > 0) {
    const message = `${displayPath(file.file)} has ${plural(all.length, "line")}, and none is in this range`;
    const hint = "count from 0; :end-line: is the first line that is left out";
    return accepted<never>({ message, hint }, directive.request, project);
  }
  let [from, to] = [first?.offset ?? 0, last ? last.offset + last.text.length : 0];
  for (const key of ["start-after", "end-before"] as const) {
    const option = directive.option(key);
    if (!option) continue;
    const found = file.text.slice(from, to).indexOf(option.value);
    if (found < 0) return accepted<never>(missingWords(key, option.value, file.file), option.request, project);
    if (key === "start-after") from += found + option.value.length;
    else to = from + found;
  }
  const kept = linesOf(file.text.slice(from, to)).map(({ text, offset }) => ({ text, offset: from + offset }));
  const start = kept.findIndex(({ text }) => text.trim() !== "");
  return joined(kept.slice(Math.max(0, start)), file);
}
