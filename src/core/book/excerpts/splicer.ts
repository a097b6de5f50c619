import { lastAtMost } from "../../common/collections.js";
import { LIMITS } from "../../common/limits.js";
import type { Diagnostics } from "../../diagnostics/collector.js";
import { lineStartsOf, type Range } from "../../diagnostics/lines.js";
import { displayPath, type Place, type Request, type TextOrigin } from "../../diagnostics/origin.js";
import { realPath } from "../../host/paths.js";

/** A range of a text that is to be replaced by a file, or by a part of one. */
export interface Insertion {
  at: Range;
  /** Reads the replacement. If that returns undefined, the range is simply removed. */
  read(request: Request): TextOrigin | undefined;
  /** The replacement is Markdown blocks, so it gets blank lines around it and the margin of its list or quotation. */
  isBlock?: boolean;
  /** Each line of the replacement gets the indentation of the line that includes it. */
  isIndented?: boolean;
}

/** Finds a text's insertions, in source order. It is also called on each inserted text. */
export type InsertionFinder = (text: TextOrigin) => Insertion[];

/** Counts a book's texts against its limits. */
export interface TextLimits {
  readonly isExhausted: boolean;
  admit(file: string, size: number, request?: Request): boolean;
  refuse(file: string, limit: string, request?: Request): false;
}

/** Replaces includes by their files' text, and stops cycles and runaway growth. A book has one splicer. */
export class Splicer {
  readonly #spliced = new Set<string>();
  #repeatedIncludes = 0;

  constructor(
    private readonly texts: TextLimits,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Applies a text's insertions recursively. A text without any is returned as it is. */
  splice(text: TextOrigin, find: InsertionFinder): TextOrigin {
    return this.#splice([text], find, 0);
  }

  /** Splices the last text of the include `chain`. `marginWidth` is the indentation that each of its lines will get. */
  #splice(chain: TextOrigin[], find: InsertionFinder, marginWidth: number): TextOrigin {
    const host = chain.at(-1) as TextOrigin;
    const insertions = find(host);
    if (insertions.length === 0) return host;
    const isRepeat = chain.length > 2 && this.#spliced.has(host.file);
    this.#spliced.add(host.file);
    const result = new SplicedText(host);
    let from = 0;
    for (const { at, read, isBlock, isIndented } of insertions) {
      result.copy(host, from, at.offset);
      from = at.offset + at.length;
      const request: Request = () => host.locate(at);
      const part = this.texts.isExhausted ? undefined : read(request);
      if (!part || this.#wouldRecurse(part, chain, request)) continue;
      const before = host.text.slice(host.text.lastIndexOf("\n", at.offset) + 1, at.offset);
      const lead = isBlock || (isIndented && /^[\s>]*$/.test(before)) ? before : "";
      const width = marginWidth + lead.length;
      const size = part.text.length + width * lineStartsOf(part.text).length;
      if ((isRepeat && this.#exceedsRepeatLimit(part, request)) || !this.texts.admit(part.file, size, request))
        continue;
      const filled = this.#splice([...chain, part], find, width);
      if (isBlock) addBlocks(result, filled, lead);
      else addLines(result, filled, lead);
    }
    result.copy(host, from);
    return result;
  }

  #exceedsRepeatLimit({ file }: TextOrigin, request: Request): boolean {
    if (++this.#repeatedIncludes <= LIMITS.repeatedIncludes) return false;
    return !this.texts.refuse(file, `${LIMITS.repeatedIncludes} includes that are followed again`, request);
  }

  /** A file may include another part of itself, so only the same text makes a cycle. */
  #wouldRecurse(part: TextOrigin, chain: TextOrigin[], request: Request): boolean {
    const words = part.text.trim();
    const start = chain.findIndex(({ file, text }) => text.trim() === words && realPath(file) === realPath(part.file));
    if (start >= 0) {
      const cycle = [...chain.slice(start), part].map(({ file }) => displayPath(file)).join(" → ");
      const message = `a file includes itself: ${cycle}`;
      this.diagnostics.report("include-cycle", message, request(), "remove one of these includes");
    } else if (chain.length > LIMITS.includeDepth) {
      const message = `includes nest more than ${LIMITS.includeDepth} files deep`;
      this.diagnostics.report("limit-exceeded", message, request(), "include some of the files side by side");
    }
    return start >= 0 || chain.length > LIMITS.includeDepth;
  }
}

/**
 * Appends `part` as blocks. `lead` is what precedes the include on its line: indentation, and list or quote markers.
 */
function addBlocks(result: SplicedText, part: TextOrigin, lead: string): void {
  const margin = lead.replace(/[^>\s]/g, " ");
  // Add a blank line first, except right after a list marker, since an item may not start with one.
  if (margin === lead) result.insert(`\n${margin}`, part, 0);
  addLines(result, part, margin);
  result.insert(`\n${margin}`, part, part.text.length);
}

/** Appends `part`, with `margin` before each line but the first. */
function addLines(result: SplicedText, part: TextOrigin, margin: string): void {
  const starts = margin === "" ? [0] : lineStartsOf(part.text);
  for (const [index, start] of starts.entries()) {
    if (index > 0) result.insert(margin, part, start);
    result.copy(part, start, starts[index + 1]);
  }
}

interface Piece extends Range {
  origin: TextOrigin;
}

/**
 * A text joined from pieces of several files. `file` is the including file, but `locate` points into each piece's own.
 */
export class SplicedText implements TextOrigin {
  text = "";
  readonly file: string;
  readonly #starts: number[] = [0];
  readonly #pieces: Piece[];

  constructor(host: TextOrigin) {
    this.file = host.file;
    this.#pieces = [{ origin: host, offset: 0, length: 0 }];
  }

  copy(origin: TextOrigin, from: number, to: number = origin.text.length): void {
    this.#add(origin.text.slice(from, to), { origin, offset: from, length: to - from });
  }

  /** Adds characters that no file has. They are located at `offset` in `origin`. */
  insert(characters: string, origin: TextOrigin, offset: number): void {
    this.#add(characters, { origin, offset, length: 0 });
  }

  locate({ offset, length }: Range = { offset: 0, length: 0 }): Place {
    const source = this.#sourceOf(offset);
    return source.origin.locate({ offset: source.offset, length });
  }

  /** The nested included texts that hold the character at an offset, outermost first. */
  originsAt(at: number): TextOrigin[] {
    const { origin, offset } = this.#sourceOf(at);
    return [origin, ...(origin instanceof SplicedText ? origin.originsAt(offset) : [])];
  }

  #add(characters: string, piece: Piece): void {
    if (characters === "") return;
    this.#starts.push(this.text.length);
    this.#pieces.push(piece);
    this.text += characters;
  }

  #sourceOf(at: number): { origin: TextOrigin; offset: number } {
    const index = lastAtMost(this.#starts, at);
    const { origin, offset, length } = this.#pieces[index] as Piece;
    return { origin, offset: offset + Math.min(at - (this.#starts[index] as number), length) };
  }
}
