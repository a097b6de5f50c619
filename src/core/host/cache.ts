type Inputs = readonly unknown[];

/** What one build may take over from the one before, so that a preview redoes only what an edit affects. */
export interface Cache {
  /** The value last computed under `key`, as long as it came from the same inputs. */
  get<T>(key: string, inputs: Inputs, compute: () => T): T;
  /** The same for one aspect of a node, kept as long as the node lives. A single build never asks for the inputs. */
  getFor<T>(node: object, aspect: string, inputsOf: () => Inputs, compute: () => T): T;
  /** What a pure function makes of something that never changes, such as a node, kept as long as that lives. */
  derive<From extends object, T>(from: From, compute: (from: From) => T): T;
}

/** For a build that is the only one. */
export const NO_CACHE: Cache = {
  get: (_key, _inputs, compute) => compute(),
  getFor: (_node, _aspect, _inputsOf, compute) => compute(),
  derive: (from, compute) => compute(from),
};

interface CacheEntry {
  inputs: Inputs;
  value: unknown;
}

const isSame = (a: unknown, b: unknown): boolean =>
  a === b || (Buffer.isBuffer(a) && Buffer.isBuffer(b) && a.equals(b));

const cameFrom = (known: CacheEntry, inputs: Inputs): boolean =>
  known.inputs.length === inputs.length && known.inputs.every((input, index) => isSame(input, inputs[index]));

function tableAt<Key, Value>(tables: Map<Key, WeakMap<object, Value>>, key: Key): WeakMap<object, Value> {
  if (!tables.has(key)) tables.set(key, new WeakMap());
  return tables.get(key) as WeakMap<object, Value>;
}

export class BuildCache implements Cache {
  #earlier = new Map<string, CacheEntry>();
  #current = new Map<string, CacheEntry>();
  readonly #aspects = new Map<string, WeakMap<object, CacheEntry>>();
  readonly #derived = new Map<unknown, WeakMap<object, unknown>>();

  get<T>(key: string, inputs: Inputs, compute: () => T): T {
    let known = this.#current.get(key) ?? this.#earlier.get(key);
    if (!known || !cameFrom(known, inputs)) known = { inputs, value: compute() };
    this.#current.set(key, known);
    return known.value as T;
  }

  getFor<T>(node: object, aspect: string, inputsOf: () => Inputs, compute: () => T): T {
    const table = tableAt(this.#aspects, aspect);
    const inputs = inputsOf();
    const known = table.get(node);
    if (known && cameFrom(known, inputs)) return known.value as T;
    const value = compute();
    table.set(node, { inputs, value });
    return value;
  }

  /** `compute` names the table, so it must be one function for good, and no closure. */
  derive<From extends object, T>(from: From, compute: (from: From) => T): T {
    const table = tableAt(this.#derived, compute);
    let value = table.get(from);
    if (value === undefined) {
      value = compute(from);
      table.set(from, value);
    }
    return value as T;
  }

  /** Call before each build: what the last one did not use is let go. */
  nextBuild(): void {
    this.#earlier = this.#current;
    this.#current = new Map();
  }
}
