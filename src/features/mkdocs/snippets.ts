// Expands `--8<--`, as text and before the Markdown is parsed.
import { resolve } from "node:path";
import { dedented, joined, type Line, linesOf, linesOfFile, regionFinder } from "../../core/book/excerpts/selection.js";
import type { Insertion } from "../../core/book/excerpts/splicer.js";
import type { ReadText } from "../../core/book/texts.js";
import { displayPath, type Request, type TextOrigin } from "../../core/diagnostics/origin.js";
import { isInside } from "../../core/host/paths.js";
import type { Project } from "../../core/settings/project.js";

export interface SnippetOptions {
  /** The folders in which a snippet is looked for. */
  folders: string[];
  /** Whether a snippet must lie in one of them. */
  isRestricted: boolean;
  dedentsParts: boolean;
}

const MARK = /^([ \t>]*)(;*)-+8<-+(?:[ \t]+(["'])(.+)\3)?[ \t]*$/;
const SECTION_MARK = /(?<![;-])-+8<-+[ \t]+\[[ \t]*(?:start|(end))[ \t]*:[ \t]*([a-z][\w-]*)[ \t]*\]/i;

const ESCAPED_SECTION_MARK = /;(?=-+8<-+[ \t]+\[[ \t]*(?:start|end)[ \t]*:)/i;

const sectionsOf = regionFinder(SECTION_MARK);

export function snippetsIn(
  host: TextOrigin,
  readText: ReadText,
  options: SnippetOptions,
  project: Project,
): Insertion[] {
  if (!host.text.includes("8<-")) return [];
  let isInList = false;
  return linesOf(host.text).flatMap(({ text, offset }): Insertion[] => {
    const whole = { offset, length: Math.min(text.length + 1, host.text.length - offset) };
    const removal = [{ at: whole, read: () => undefined }];
    const [mark, margin = "", escapes, , named] = MARK.exec(text) ?? [];
    const semicolon = escapes ? margin.length : text.search(ESCAPED_SECTION_MARK);
    if (semicolon >= 0) return [{ at: { offset: offset + semicolon, length: 1 }, read: () => undefined }];
    if (mark && !named) isInList = !isInList;
    if ((mark && !named) || SECTION_MARK.test(text)) return removal;
    const path = named ?? (isInList ? text.trim() : "");
    if (path.startsWith(";")) return removal;
    if (!path) return [];
    const { length } = named ? margin : (/^\s*/.exec(text)?.[0] ?? "");
    const at = { offset: offset + length, length: text.length - length };
    return [{ at, isIndented: true, read: (request) => readSnippet(path, request, readText, options, project) }];
  });
}

function readSnippet(
  written: string,
  request: Request,
  readText: ReadText,
  { folders, isRestricted, dedentsParts }: SnippetOptions,
  { files, diagnostics }: Project,
): TextOrigin | undefined {
  // Only warn: MkDocs builds such a site in silence, so it must build here too.
  const refuse = (message: string, hint: string): undefined =>
    void diagnostics.warn("invalid-include", message, request(), hint);
  if (/^https?:/.test(written))
    return refuse("docbuild fetches nothing, so this snippet is left out", "keep a copy of the file in the repository");
  const [, name = "", selector] = /^(.*?)(?::(.*))?$/s.exec(written) ?? [];
  const path = folders
    .flatMap((folder) => (!isRestricted || isInside(folder, resolve(folder, name)) ? [resolve(folder, name)] : []))
    .find((file) => files.isFile(file));
  if (!path)
    return refuse(
      `there is no snippet ${name}, so nothing is included`,
      `put it into ${folders.map(displayPath).join(" or ")}`,
    );
  const file = readText(path, request);
  const lines = file && selected(file, selector)?.filter(({ text }) => !SECTION_MARK.test(text));
  if (file && !lines)
    return refuse(
      `${displayPath(path)} has no section "${selector}"`,
      `mark it with --8<-- [start:${selector}] and --8<-- [end:${selector}]`,
    );
  return file && lines && joined(selector && dedentsParts ? dedented(lines) : lines, file);
}

/** The lines of `2:5`, `1:3,7:`, `-3` or a section's name. Undefined if there is no such section. */
function selected(file: TextOrigin, selector = ""): readonly Line[] | undefined {
  const lines = linesOfFile(file);
  if (/^[\d:,-]*$/.test(selector)) {
    return selector.split(",").flatMap((range) => {
      const [from = 0, to] = range.split(":").map((number) => (number ? Number(number) : undefined));
      return lines.slice(from > 0 ? from - 1 : from, to);
    });
  }
  const { starts, ends } = sectionsOf(file);
  const start = starts.get(selector);
  return start === undefined ? undefined : lines.slice(start + 1, ends.get(selector));
}
