/** What one build may take over from the one before, so that a preview redoes only what an edit affects. */
export interface Memory {
  /** The value last computed under `key`, a name or a node, as long as it came from the same inputs. */
  recall<T>(key: string | object, inputs: readonly unknown[], compute: () => T): T;
  /** What a pure function makes of something that never changes, such as a node. It is kept as long as that lives. */
  derive<From extends object, T>(from: From, compute: (from: From) => T): T;
}

/** For a build that is the only one. */
export const NO_MEMORY: Memory = {
  recall: (_key, _inputs, compute) => compute(),
  derive: (from, compute) => compute(from),
};

interface Remembered {
  inputs: readonly unknown[];
  value: unknown;
}

const isSame = (a: unknown, b: unknown): boolean =>
  a === b || (Buffer.isBuffer(a) && Buffer.isBuffer(b) && a.equals(b));

export class MemoryOfBuilds implements Memory {
  #earlier = new Map<string | object, Remembered>();
  #current = new Map<string | object, Remembered>();
  readonly #derived = new WeakMap<object, WeakMap<object, unknown>>();

  recall<T>(key: string | object, inputs: readonly unknown[], compute: () => T): T {
    let known = this.#current.get(key) ?? this.#earlier.get(key);
    if (known?.inputs.length !== inputs.length || !known.inputs.every((input, index) => isSame(input, inputs[index])))
      known = { inputs, value: compute() };
    this.#current.set(key, known);
    return known.value as T;
  }

  derive<From extends object, T>(from: From, compute: (from: From) => T): T {
    let values = this.#derived.get(compute);
    if (!values) {
      values = new WeakMap();
      this.#derived.set(compute, values);
    }
    if (!values.has(from)) values.set(from, compute(from));
    return values.get(from) as T;
  }

  /** Call before each build: what the last one did not use is let go. */
  nextBuild(): void {
    this.#earlier = this.#current;
    this.#current = new Map();
  }
}
