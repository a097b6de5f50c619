import { lastAtMost } from "../../common/collections.js";
import type { Range } from "../../diagnostics/lines.js";
import type { Place, TextOrigin } from "../../diagnostics/origin.js";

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
