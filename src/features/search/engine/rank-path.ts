import { bestIn, type Guess, type Name } from "./entries.js";
import { QUALITY, type Vocabulary } from "./vocabulary.js";

export interface PathMatch {
  /** The match's score. Higher is better, up to about 2. */
  score: number;
  /** Why the match is only a guess, if it is one. */
  guess?: Guess;
}

const NEVER = Number.NEGATIVE_INFINITY;

/** How many leading parts of a query may be skipped, such as `pkgs.` or `home-manager.users.alice.`. */
const MOST_LEADING_PARTS = 5;
const MOST_USES = 12;

/** Matches the parts of a dotted query with those of a name, in their order. */
export class PathRanker {
  readonly #qualities: Float32Array[];

  constructor(
    path: string[],
    private readonly vocabulary: Vocabulary,
  ) {
    this.#qualities = path.map((key) => {
      // Skip typo matching for a part that many names have exactly.
      const qualities = vocabulary.qualitiesOf(key);
      const isCommon = (vocabulary.uses[qualities.indexOf(QUALITY.exact)] ?? 0) > MOST_USES;
      return isCommon ? qualities : vocabulary.qualitiesWithTypos(key);
    });
  }

  match(name: Name): PathMatch | undefined {
    const count = this.#qualities.length;
    let best = 0;
    let bestFirst = 0;
    for (let first = 0; first < count && first <= MOST_LEADING_PARTS; first++) {
      const score = this.#score(name, first);
      if (score > best) [best, bestFirst] = [score, first];
    }
    return best > 0 ? { score: best, guess: this.#guessAbout(name, bestFirst) } : undefined;
  }

  /** Scores a name against the query's parts from `first` on. */
  #score(name: Name, first: number): number {
    const count = this.#qualities.length - first;
    let best = 0;
    // Once leading parts are dropped, the rest must be the start of a name.
    for (let start = 0; start < (first > 0 ? 1 : name.length); start++) {
      const opening = this.#qualities[first]?.[name[start] as number] ?? 0;
      if (opening === 0 || (first > 0 && opening < QUALITY.exact)) continue;
      const rest = this.#rest(name, start + 1, first + 1, start === 0 && opening === QUALITY.exact);
      best = Math.max(best, (opening + rest) / count);
    }
    // A query that is cut to one part only matches a rare one-part name, as `pkgs.fetchFromGitHub` does.
    const standsOut = name.length === 1 && (this.vocabulary.uses[name[0] as number] as number) <= MOST_USES;
    if (best <= 0 || (first > 0 && count === 1 && !standsOut)) return 0;
    const isWhole = name.length === count && best > QUALITY.prefix;
    const endsAlike = (this.#qualities.at(-1)?.[name.at(-1) as number] ?? 0) > 0;
    const isSwitch = this.vocabulary.keys[name.at(-1) as number] === "enable";
    const extraParts = Math.min(8, Math.max(0, name.length - count));
    return (
      best +
      (isWhole ? 0.5 : 0) +
      (endsAlike ? 0.03 : isSwitch ? 0.04 : 0) -
      0.02 * extraParts -
      (0.6 * first) / (first + count)
    );
  }

  /** The best sum for the query's parts from `term` on and the name's from `at` on. A placeholder takes any one part. */
  #rest(name: Name, at: number, term: number, isFromStart: boolean): number {
    const left = this.#qualities.length - term;
    if (left === 0) return 0;
    // The query goes on inside a free-form option, such as `nix.settings.anything`.
    if (at === name.length) return isFromStart && at > 1 ? -0.4 * at + 0.05 * left : NEVER;
    const qualities = this.#qualities[term] as Float32Array;
    let best = NEVER;
    for (let next = at; next < Math.min(name.length, at + 4); next++) {
      const part = name[next] as number;
      const mayStandIn = next === at && this.vocabulary.isPlaceholder[part] && (isFromStart || left > 1);
      const standsIn = mayStandIn ? (isFromStart ? QUALITY.standIn : QUALITY.wordPrefix) : 0;
      const quality = Math.max(qualities[part] as number, standsIn);
      if (quality === 0) continue;
      // A placeholder may take two parts of the query, as in `virtualHosts.example.org.root`.
      if (standsIn && left > 2)
        best = Math.max(best, standsIn + QUALITY.typo + this.#rest(name, next + 1, term + 2, false));
      const isStillFromStart = isFromStart && next === at && quality >= QUALITY.standIn - 0.01;
      best = Math.max(
        best,
        quality + this.#rest(name, next + 1, term + 1, isStillFromStart) - (next === at ? 0 : 0.02),
      );
    }
    return best;
  }

  #guessAbout(name: Name, first: number): Guess | undefined {
    let quality = 0;
    for (let term = first; term < this.#qualities.length; term++) {
      quality = bestIn(name, this.#qualities[term] as Float32Array);
      if (quality > QUALITY.substring + 0.01 && quality <= QUALITY.typo) return "similarSpelling";
    }
    return quality === 0 && this.#qualities.length - first > name.length ? "mayHoldSetting" : undefined;
  }
}
