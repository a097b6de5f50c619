import { basename, extname } from "node:path";
import type { Origin, Request, TextOrigin } from "../../diagnostics/origin.js";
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
import { unifiedDiff } from "./unified-diff.js";

const KEYS = { required: ["source"], optional: ["language", "title", "lines", "region"] } as const;

/** Options that need no "unused" warning: the parser handles the first four, and the others only style a listing. */
const SETTLED_OPTIONS = "caption name literal code class force linenos lineno-start lineno-match number-lines".split(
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
    const { source, language, title } = keys;
    const file = this.project.files.text(resolveFrom(source.request().file, source.value), source.request);
    const lines = file && this.#linesOf(file, keys);
    const code = file && lines && this.#codeOf(joined(lines, file), language?.value, source.request);
    if (!code || !title?.value) return code;
    return { type: "div", look: "listing", children: [{ type: "caption", children: [text(title.value)] }, code] };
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
    const { files, diagnostics } = this.project;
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
    if (marks) {
      const { marked, fault } = markLines(marks.value, code.value);
      code.marked = marked;
      if (fault) diagnostics.report(fault.code, fault.message, marks.request(), fault.hint);
    }
    for (const key of SETTLED_OPTIONS) directive.option(key);
    directive.reportUnused();
    return code;
  }

  #codeOf(source: TextOrigin, language: string | undefined, request: Request): Code | undefined {
    if (!this.texts.admit(source.file, source.text.length, request)) return undefined;
    const { lang = languageOf(source.file), meta, isIgnored } = parseListingInfo(language ?? "");
    return { type: "code", lang, meta, isIgnored, value: source.text, source };
  }
}
