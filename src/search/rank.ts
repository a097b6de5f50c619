import type { Query } from "./query.js";
import { QUALITY, type Vocabulary } from "./vocabulary.js";

/** A name as the indices of its parts in the vocabulary. */
export type Name = number[];

/** A name match scores above this, and a match in the text below. */
export const NAME_TIER = 100;

/** Scores names against one query: exact first, then whole parts, prefixes and substrings, and shorter before longer. */
export class NameRanker {
  readonly #qualities: Float32Array[];

  constructor(
    private readonly query: Query,
    private readonly vocabulary: Vocabulary,
  ) {
    this.#qualities = query.terms.map((term) => vocabulary.qualitiesOf(term));
  }

  /** Zero if the name does not match. */
  score(name: Name): number {
    const aligned = this.query.isPath ? this.#aligned(name) : 0;
    const quality = Math.max(aligned, this.#inAnyOrder(name) - (this.query.isPath ? 0.15 : 0));
    if (quality <= 0) return 0;
    const { parts, isPlaceholder } = this.vocabulary;
    const last = name[name.length - 1] as number;
    let letters = 0;
    let extraParts = -this.#qualities.length;
    for (const part of name) {
      letters += (parts[part] as string).length;
      extraParts += isPlaceholder[part] ? 0.75 : 1;
    }
    const endsWithTerm = this.#qualities.some((qualities) => (qualities[last] as number) > 0);
    // Who asks for a module usually wants the switch that turns it on.
    const ending = endsWithTerm ? 0.6 : parts[last] === "enable" ? 0.9 : 0;
    const isWhole =
      name.length === this.#qualities.length && (aligned > QUALITY.prefix || quality >= QUALITY.standIn - 0.01);
    return (
      NAME_TIER +
      100 * quality +
      (isWhole ? 50 : 0) +
      ending -
      Math.min(Math.max(extraParts, 0), 8) -
      Math.min(letters, 200) / 400
    );
  }

  /** Whether a term matches some part well enough to count, where the other terms are in the text. */
  has(name: Name, term: number): boolean {
    const qualities = this.#qualities[term] as Float32Array;
    return name.some((part) => (qualities[part] as number) > QUALITY.typo);
  }

  /** The mean quality of the terms, each at its best part. A part that one term matches whole is used up. */
  #inAnyOrder(name: Name): number {
    let sum = 0;
    let used = 0;
    for (const qualities of this.#qualities) {
      let best = 0;
      let bestAt = 0;
      for (let at = 0; at < name.length; at++) {
        const quality = qualities[name[at] as number] as number;
        if (quality > best && !(used & (1 << at))) {
          best = quality;
          bestAt = at;
        }
      }
      if (best === 0) return 0;
      if (best > QUALITY.words + 0.01) used |= 1 << bestAt;
      sum += best;
    }
    return sum / this.#qualities.length;
  }

  /** The mean quality of the terms in their order. A placeholder takes any term that follows a matched one. */
  #aligned(name: Name): number {
    const count = this.#qualities.length;
    let best = 0;
    for (let start = 0; start < name.length; start++) {
      const first = this.#qualities[0]?.[name[start] as number] ?? 0;
      if (first > 0)
        best = Math.max(best, first + this.#alignRest(name, start + 1, 1, start === 0 && first === QUALITY.exact));
    }
    return best / count;
  }

  /** The best sum for the terms from `term` on and the parts from `at` on; far below zero if they cannot match. */
  #alignRest(name: Name, at: number, term: number, isFromStart: boolean): number {
    const left = this.#qualities.length - term;
    if (left === 0) return 0;
    // The query goes on inside a free-form option, such as `nix.settings.anything`.
    if (at === name.length) return isFromStart && at > 1 ? -0.4 * term + 0.05 * left : Number.NEGATIVE_INFINITY;
    const qualities = this.#qualities[term] as Float32Array;
    let best = Number.NEGATIVE_INFINITY;
    for (let next = at; next < Math.min(name.length, at + 4); next++) {
      const part = name[next] as number;
      const standsIn = next === at && this.vocabulary.isPlaceholder[part] ? QUALITY.standIn : 0;
      const quality = Math.max(qualities[part] as number, standsIn);
      if (quality === 0) continue;
      // The name may have a dot of its own, as in `virtualHosts.example.org.root`.
      if (standsIn && left > 2)
        best = Math.max(best, standsIn + QUALITY.typo + this.#alignRest(name, next + 1, term + 2, false));
      const rest = this.#alignRest(
        name,
        next + 1,
        term + 1,
        isFromStart && next === at && quality >= QUALITY.standIn - 0.01,
      );
      best = Math.max(best, quality + rest - (next === at ? 0 : 0.02));
    }
    return best;
  }
}

const isWordCharacter = (character: string | undefined): boolean =>
  character !== undefined && /[a-z\d]/.test(character);

/** Scores a text in lower case that must hold every term that the name does not. Zero if it does not. */
export function textScore(text: string, { terms, phrase }: Query, isInName: (term: number) => boolean): number {
  let sum = 0;
  let first = text.length;
  let last = 0;
  for (let index = 0; index < terms.length; index++) {
    const term = terms[index] as string;
    const at = text.indexOf(term);
    if (isInName(index)) sum += at < 0 ? 1 : 1.2;
    else if (at < 0) return 0;
    else {
      sum += (isWordCharacter(text[at - 1]) ? 0.1 : 0.5) + (isWordCharacter(text[at + term.length]) ? 0 : 0.2);
      first = Math.min(first, at);
      last = Math.max(last, at);
    }
  }
  const hasPhrase = phrase !== terms[0] && text.includes(phrase);
  const closeness = 1 / (1 + Math.max(0, last - first) / 100);
  return (50 * sum) / terms.length + (hasPhrase ? 20 : 0) + 6 * closeness + 10 / (1 + text.length / 300);
}
