import { editDistance } from "../diagnostics/suggest.js";
import { folded } from "./query.js";

/** How well a term matches one part of a name. */
export const QUALITY = {
  exact: 1,
  /** A wildcard, or a concrete name where the option has `<name>`. */
  standIn: 0.9,
  words: 0.8,
  prefix: 0.7,
  wordPrefix: 0.6,
  typo: 0.5,
  substring: 0.4,
  wordTypo: 0.3,
} as const;

const SHORTEST_WITH_TYPO = 4;
const WORD = /\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+|\p{N}+/gu;

/** The distinct parts of all names. There are far fewer than names, so each term is compared with these only. */
export class Vocabulary {
  readonly parts: string[] = [];
  readonly isPlaceholder: boolean[] = [];
  readonly #written: string[] = [];
  /** For each part, where its camelCase or hyphenated words start and end. Found on first need. */
  readonly #words: ([start: number, end: number][] | undefined)[] = [];
  readonly #indices = new Map<string, number>();
  readonly #known = new Map<string, Float32Array>();

  indexOf(written: string): number {
    let index = this.#indices.get(written);
    if (index === undefined) {
      index = this.#written.push(written) - 1;
      this.parts.push(folded(written));
      this.isPlaceholder.push(written === "*" || written.startsWith("<"));
      this.#indices.set(written, index);
    }
    return index;
  }

  /** A term's quality for every part. While one types, all terms but the last are asked for again. */
  qualitiesOf(term: string): Float32Array {
    if (this.#known.size > 50) this.#known.clear();
    let qualities = this.#known.get(term);
    if (!qualities) {
      const pieces = term.includes("*") ? term.split("*") : undefined;
      qualities = Float32Array.from(this.parts, (part, index) => {
        if (part === term) return QUALITY.exact;
        return pieces ? (matchesWildcard(pieces, part) ? QUALITY.standIn : 0) : this.#quality(term, part, index);
      });
      this.#known.set(term, qualities);
    }
    return qualities;
  }

  #quality(term: string, part: string, index: number): number {
    let best = 0;
    for (let at = part.indexOf(term); at >= 0; at = part.indexOf(term, at + 1)) {
      const words = this.#wordsOf(index);
      const startsWord = words.some(([start]) => start === at);
      const endsWord = words.some(([, end]) => end === at + term.length);
      const quality =
        startsWord && endsWord
          ? QUALITY.words
          : at === 0
            ? QUALITY.prefix
            : startsWord
              ? QUALITY.wordPrefix
              : QUALITY.substring;
      best = Math.max(best, quality);
    }
    if (best > QUALITY.typo || term.length < SHORTEST_WITH_TYPO || part.length < term.length - 1) return best;
    if (editDistance(term, part, 1) <= 1) return QUALITY.typo;
    if (best > 0 || term.length === SHORTEST_WITH_TYPO || part.length <= term.length) return best;
    // With one typo, one of the two halves is still right, or else its first letters are.
    if (!part.includes(term.slice(0, 2)) && !part.includes(term.slice(-2))) return 0;
    const isNear = (start: number, end: number): boolean =>
      Math.abs(end - start - term.length) <= 1 && editDistance(term, part.slice(start, end), 1) <= 1;
    const words = this.#wordsOf(index);
    return words.some(([start]) => words.some(([, end]) => isNear(start, end))) ? QUALITY.wordTypo : 0;
  }

  #wordsOf(index: number): [start: number, end: number][] {
    this.#words[index] ??= Array.from((this.#written[index] as string).matchAll(WORD), ({ 0: word, index: at }) => [
      at,
      at + word.length,
    ]);
    return this.#words[index];
  }
}

function matchesWildcard(pieces: string[], part: string): boolean {
  const [first = "", last = ""] = [pieces[0], pieces.at(-1)];
  if (!part.startsWith(first) || !part.endsWith(last)) return false;
  let at = first.length;
  for (const piece of pieces.slice(1, -1)) {
    at = part.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return at <= part.length - last.length;
}
