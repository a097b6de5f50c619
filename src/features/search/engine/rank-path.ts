import { bestIn, type Guess, type Name } from "./entries.js";
import type { Query } from "./query.js";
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

/** The bonus for a name with as many parts as the query. */
const WHOLE = 0.5;
/** The quality of a first part that is another than the query's, as in `services.docker.enable`. */
const OTHER_ROOT = 0.87;
/** The score of a module's `settings`, for a name that the module lacks. */
const IN_SETTINGS = 0.6;
/** The score of an option that takes any key, for a name that goes on inside it. */
const IN_FREE_FORM = 0.75;

/** Whether an option of this type takes keys that no option declares. */
export const takesAnyKey = (type: string): boolean =>
  type.includes("submodule")
    ? type.includes("open submodule")
    : /attribute set|\b(JSON|YAML|TOML|INI|config|configuration|anything|raw value)\b/.test(type) &&
      !/^(null or )?\(?list of/.test(type);

/** Matches names with the dotted names of a query, of which pasted code may have several. */
export class PathRanker {
  readonly #paths: Path[];

  constructor(
    private readonly query: Query,
    private readonly vocabulary: Vocabulary,
    roots: ReadonlySet<string>,
  ) {
    this.#paths = [query.path ?? [], ...(query.otherPaths ?? [])].map(
      (path) => new Path(path, vocabulary, roots.has(path[0] ?? "")),
    );
  }

  /** `type` is that of the name's option. */
  match(name: Name, type: string): PathMatch | undefined {
    let best: PathMatch | undefined;
    for (let at = 0; at < this.#paths.length; at++) {
      const match = (this.#paths[at] as Path).match(name, type, this.query.isPasted);
      if (!match) continue;
      // Keys lack primes and case, so only this tells `mapAttrs` from `mapAttrs'`.
      const last = name.at(-1) as number;
      const { keys, written } = this.vocabulary;
      if (keys[last] === this.query.path?.at(-1) && written[last] !== this.query.lastPart) match.score -= 0.05;
      match.score *= 1 - 0.04 * at;
      if (match.score > (best?.score ?? 0)) best = match;
    }
    return best;
  }
}

/** Matches the parts of one dotted name with those of an entry's name, in their order. */
class Path {
  readonly #qualities: Float32Array[];

  constructor(
    path: string[],
    private readonly vocabulary: Vocabulary,
    /** Whether some option starts with the same part. */
    private readonly startsAtRoot: boolean,
  ) {
    this.#qualities = path.map((key) => {
      // Skip typo matching for a part that many names have exactly.
      const qualities = vocabulary.qualitiesOf(key);
      const isCommon = (vocabulary.uses[qualities.indexOf(QUALITY.exact)] ?? 0) > MOST_USES;
      return isCommon ? qualities : vocabulary.qualitiesWithTypos(key);
    });
  }

  match(name: Name, type: string, isPasted = false): PathMatch | undefined {
    const count = this.#qualities.length;
    let best = 0;
    let bestFirst = 0;
    for (let first = 0; first < count && first <= MOST_LEADING_PARTS; first++) {
      const score = this.#score(name, first);
      if (score > best) [best, bestFirst] = [score, first];
    }
    const moved = this.#underOtherRoot(name);
    if (moved > best) return { score: moved, guess: "similarSpelling" };
    if (best === 0 && this.#isInSettings(name))
      return { score: IN_SETTINGS + 0.01 * name.length, guess: "mayHoldSetting" };
    if (best <= 0) return undefined;
    const isFromRoot = isPasted && (this.#qualities[bestFirst]?.[name[0] as number] as number) >= QUALITY.typo;
    const guess = this.#guessAbout(name, bestFirst);
    if (guess === "mayHoldSetting" && takesAnyKey(type)) return { score: IN_FREE_FORM + 0.2 * best };
    // A pasted name is complete, so a longer last part is another name, and not what is about to be typed.
    const ending = this.#qualities.at(-1)?.[name.at(-1) as number] ?? 0;
    const isOther =
      isPasted && best > 1 && name.length === count && ending > QUALITY.typo && ending < QUALITY.stem - 0.01;
    return { score: best + (isFromRoot ? 0.1 : 0) - (isOther ? WHOLE : 0), guess };
  }

  /** Scores a name that has the query's parts exactly, but for the first. */
  #underOtherRoot(name: Name): number {
    const count = this.#qualities.length;
    if (!this.startsAtRoot || count < 2 || name.length < 3 || name.length < count) return 0;
    if (this.#qualities[0]?.[name[0] as number] === QUALITY.exact) return 0;
    for (let at = 1; at < count; at++) {
      const part = name[at] as number;
      if (this.#qualities[at]?.[part] !== QUALITY.exact && !(at > 1 && this.vocabulary.isPlaceholder[part])) return 0;
    }
    if (name.length === count) return (OTHER_ROOT + count - 1) / count + WHOLE;
    return (
      OTHER_ROOT - 0.02 * (name.length - count) + (this.vocabulary.keys[name.at(-1) as number] === "enable" ? 0.04 : 0)
    );
  }

  /** Whether a name is the `settings` of the module that the query is in. */
  #isInSettings(name: Name): boolean {
    const last = name.length - 1;
    if (last < 1 || this.#qualities.length <= last || this.vocabulary.keys[name[last] as number] !== "settings")
      return false;
    return name.every(
      (part, at) => at === last || this.#qualities[at]?.[part] === QUALITY.exact || this.vocabulary.isPlaceholder[part],
    );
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
      (isWhole ? WHOLE : 0) +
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
