// MyST's two directives choose a part of a file with options of the same names, but not of the same meanings.

import { plural } from "../../common/strings.js";
import { displayPath, type TextOrigin } from "../../diagnostics/origin.js";
import { accepted, type DirectiveReader } from "./directive.js";
import { dedented, joined, type Line, linesOf, missingWords, selectByWords, selectNumbered } from "./selection.js";

/** That of a `{literalinclude}`, which cuts between lines. */
export function literalPart(file: TextOrigin, directive: DirectiveReader): TextOrigin | undefined {
  let lines: Line[] | undefined = linesOf(file.text);
  for (const key of ["start-after", "start-at", "end-before", "end-at", "lines"] as const) {
    const option = directive.option(key);
    if (!option) continue;
    const { value, request } = option;
    lines = accepted<Line[]>(
      key === "lines" ? selectNumbered(lines, value, file.file) : selectByWords(lines, key, value, file.file),
      request,
      directive.project,
    );
    if (!lines) return undefined;
  }
  const dedent = directive.option("dedent");
  if (dedent) lines = dedented(lines, dedent.value === "" ? undefined : directive.number("dedent", 0));
  const [before, after] = [directive.option("prepend"), directive.option("append")];
  if (before) lines.unshift({ text: before.value, offset: lines[0]?.offset ?? 0 });
  if (after) lines.push({ text: after.value, offset: lines.at(-1)?.offset ?? 0 });
  return joined(lines, file);
}

/** That of an `{include}`, which counts lines as Python slices a list, and cuts at the very words. */
export function includedPart(file: TextOrigin, directive: DirectiveReader): TextOrigin | undefined {
  const { project } = directive;
  const all = linesOf(file.text);
  const lines = all.slice(directive.number("start-line", -Infinity), directive.number("end-line", -Infinity));
  const [first, last] = [lines[0], lines.at(-1)];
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
