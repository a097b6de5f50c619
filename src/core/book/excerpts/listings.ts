import { basename, extname } from "node:path";
import { LIMITS } from "../../common/limits.js";
import { plural } from "../../common/strings.js";
import { DerivedText, type Origin, type Request, type TextOrigin } from "../../diagnostics/origin.js";
import { resolveFrom } from "../../host/paths.js";
import { markLines } from "../../markdown/line-list.js";
import { parseListingInfo } from "../../markdown/listing-info.js";
import { type Block, type Code, type Include, isListingInclude, type Node, text } from "../../model/nodes.js";
import { type AnyNode, fillPositions } from "../../model/walk.js";
import type { Project } from "../../settings/project.js";
import { type KeyValue, readKeys } from "../include-keys.js";
import { accepted, type DirectiveInclude, DirectiveReader } from "./directive.js";
import { includedPart, literalPart } from "./myst-parts.js";
import { dedented, joined, type Line, linesOfFile, selectNumbered, selectRegion } from "./selection.js";
import type { TextLimits } from "./splicer.js";

const KEYS = { required: ["source"], optional: ["language", "title", "lines", "region", "mark"] } as const;

/** Options that need no "unused" warning: the parser handles the first four, and the others only style a listing. */
const HANDLED_OPTIONS = "caption name literal code class force linenos lineno-start lineno-match number-lines".split(
  " ",
);

/** Listing languages by file name or extension, for those that are not named after their extension. */
const LANGUAGES = new Map([
  ["flake.lock", "json"],
  ["makefile", "makefile"],
  ["dockerfile", "dockerfile"],
  ["txt", "text"],
  ["rs", "rust"],
  ["h", "c"],
  ["pl", "perl"],
  ["patch", "diff"],
]);

function languageOf(file: string): string | undefined {
  const name = basename(file).toLowerCase();
  const extension = extname(name).slice(1);
  return LANGUAGES.get(name) ?? LANGUAGES.get(extension) ?? (extension || undefined);
}

/** Replaces the code includes of one text by listings of the files that they name. */
export class ListingLoader {
  constructor(
    private readonly origin: Origin,
    private readonly project: Project,
    private readonly texts: TextLimits,
  ) {}

  /** Returns copies with the listings filled in. The given nodes stay unchanged, because the preview caches them. */
  async fill<Kind extends Node>(nodes: readonly Kind[]): Promise<Kind[]> {
    const filled: Node[] = [];
    for (const node of nodes) {
      const { children } = node as AnyNode;
      if (isListingInclude(node)) filled.push(...(await this.#load(node as Include)));
      else if (!children || node.type === "paragraph" || node.type === "table") filled.push(node);
      else filled.push({ ...node, children: await this.fill(children) } as Node);
    }
    return filled as Kind[];
  }

  async #load(block: Include): Promise<Block[]> {
    if (this.texts.isExhausted) return [];
    const listing = block.directive
      ? await this.#ofDirective(new DirectiveReader(block as DirectiveInclude, this.origin, this.project))
      : this.#ofKeys(block);
    if (!listing) return [];
    fillPositions([listing], block.position);
    return [listing];
  }

  #ofKeys(block: Include): Block | undefined {
    const keys = readKeys(block, KEYS, this.origin, this.project.diagnostics);
    if (!keys) return undefined;
    const { source, language, title, mark } = keys;
    if (language) this.#checkLanguage(language);
    const file = this.project.files.text(resolveFrom(source.request().file, source.value), source.request);
    const lines = file && this.#linesOf(file, keys);
    const code = file && lines && this.#codeOf(joined(lines, file), language?.value, source.request);
    if (code && mark) this.#mark(code, mark);
    if (!code || !title?.value) return code;
    return { type: "div", look: "listing", children: [{ type: "caption", children: [text(title.value)] }, code] };
  }

  /** A fence may have a title and marks after its language, but here those have keys of their own. */
  #checkLanguage({ value, request }: KeyValue): void {
    const rest = value
      .replace(/^[^\s,{}=]+(?=$|[\s,{])/, "")
      .replace(/(^|[\s,]+)ignore(?=$|[\s,])/, "")
      .trim();
    if (!rest) return;
    const hint = 'only "ignore" may; give a title as "title: …", and lines to mark as "mark: 2,4-6"';
    this.project.diagnostics.report("invalid-include", `"${rest}" cannot follow the language`, request(), hint);
  }

  #mark(code: Code, list: KeyValue): void {
    const { marked, fault } = markLines(list.value, code.value);
    code.marked = marked;
    if (fault) this.project.diagnostics.report(fault.code, fault.message, list.request(), fault.hint);
  }

  #linesOf(file: TextOrigin, { lines, region }: { lines?: KeyValue; region?: KeyValue }): readonly Line[] | undefined {
    const key = region ?? lines;
    if (!key) return linesOfFile(file);
    const selection =
      lines && region
        ? { message: 'an include of code cannot have both "lines" and "region"', hint: "remove one of the two" }
        : region
          ? selectRegion(file, key.value)
          : selectNumbered(linesOfFile(file), key.value, file.file);
    const chosen = accepted<readonly Line[]>(selection, key.request, this.project);
    return chosen && dedented(chosen);
  }

  async #ofDirective(directive: DirectiveReader): Promise<Code | undefined> {
    const { files } = this.project;
    const path = directive.fileAt();
    const file = path === undefined ? undefined : files.text(path, directive.request);
    if (!file) return undefined;
    const isLiteralInclude = directive.block.words[0] === "literalinclude";
    const older = isLiteralInclude ? directive.option("diff") : undefined;
    const part = older
      ? await unifiedDiff(older, file, directive)
      : (isLiteralInclude ? literalPart : includedPart)(file, directive);
    const named = (directive.option("language") ?? directive.option("code"))?.value;
    const language = older ? "diff" : named || (directive.option("literal") && "text");
    const code = part && this.#codeOf(part, language, directive.request);
    if (!code) return undefined;
    const marks = directive.option("emphasize-lines");
    if (marks) this.#mark(code, marks);
    for (const key of HANDLED_OPTIONS) directive.option(key);
    directive.reportUnused();
    return code;
  }

  #codeOf(source: TextOrigin, language: string | undefined, request: Request): Code | undefined {
    if (!this.texts.admit(source.file, source.text.length, request)) return undefined;
    const { lang = languageOf(source.file), meta, isIgnored } = parseListingInfo(language ?? "");
    return { type: "code", lang, meta, isIgnored, value: source.text, source };
  }
}

/** Ends a text with a line break, so that a missing one does not show up in the diff. */
const ended = (text: string): string => (text === "" || text.endsWith("\n") ? text : `${text}\n`);

/** What changed from the file that `:diff:` names to `file`. All of it is located at the start of `file`. */
async function unifiedDiff(
  option: KeyValue,
  file: TextOrigin,
  directive: DirectiveReader,
): Promise<TextOrigin | undefined> {
  const { files, diagnostics } = directive.project;
  const path = directive.fileAt(option);
  const older = path === undefined ? undefined : files.text(path, option.request);
  if (!older) return undefined;
  const { structuredPatch } = await import("diff");
  const settings = { context: 3, maxEditLength: LIMITS.changedLines };
  const patch = structuredPatch("", "", ended(older.text), ended(file.text), undefined, undefined, settings);
  if (!patch) {
    const message = `these files differ in more than ${plural(LIMITS.changedLines, "line")}`;
    diagnostics.report("limit-exceeded", message, option.request(), "show the new file, without :diff:");
    return undefined;
  }
  const hunks = patch.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${spanOf(oldStart, oldLines)} +${spanOf(newStart, newLines)} @@`,
    ...lines,
  ]);
  const result = new DerivedText(file);
  result.add([`--- ${option.value}`, `+++ ${directive.block.directive.path}`, ...hunks].join("\n"), 0, 0);
  return result;
}

/** A hunk's range. The unified format numbers an empty range by the line before it. */
const spanOf = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
