type Inputs = readonly unknown[];

/** Results kept from the previous build, so that a preview reloads only what an edit affects. */
export interface Cache {
  /** The value last computed under `key`, as long as it came from the same inputs. */
  get<T>(key: string, inputs: Inputs, compute: () => T): T;
}

/** For a one-off build, which has nothing to reuse. */
export const NO_CACHE: Cache = { get: (_key, _inputs, compute) => compute() };

interface CacheEntry {
  inputs: Inputs;
  value: unknown;
}

const isSame = (a: unknown, b: unknown): boolean =>
  a === b || (Buffer.isBuffer(a) && Buffer.isBuffer(b) && a.equals(b));

const cameFrom = (known: CacheEntry, inputs: Inputs): boolean =>
  known.inputs.length === inputs.length && known.inputs.every((input, index) => isSame(input, inputs[index]));

export class BuildCache implements Cache {
  #earlier = new Map<string, CacheEntry>();
  #current = new Map<string, CacheEntry>();

  get<T>(key: string, inputs: Inputs, compute: () => T): T {
    let known = this.#current.get(key) ?? this.#earlier.get(key);
    if (!known || !cameFrom(known, inputs)) known = { inputs, value: compute() };
    this.#current.set(key, known);
    return known.value as T;
  }

  /** Call before each build. It drops the entries that the last build did not use. */
  nextBuild(): void {
    this.#earlier = this.#current;
    this.#current = new Map();
  }
}
