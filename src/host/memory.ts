type Inputs = readonly unknown[];

/** What one build may take over from the one before, so that a preview redoes only what an edit affects. */
export interface Memory {
  /** The value last computed under `key`, as long as it came from the same inputs. */
  recall<T>(key: string, inputs: Inputs, compute: () => T): T;
  /** The same for one aspect of a node, kept as long as the node lives. A single build never asks for the inputs. */
  recallFor<T>(node: object, aspect: string, inputsOf: () => Inputs, compute: () => T): T;
  /** What a pure function makes of something that never changes, such as a node, kept as long as that lives. */
  derive<From extends object, T>(from: From, compute: (from: From) => T): T;
}

/** For a build that is the only one. */
export const NO_MEMORY: Memory = {
  recall: (_key, _inputs, compute) => compute(),
  recallFor: (_node, _aspect, _inputsOf, compute) => compute(),
  derive: (from, compute) => compute(from),
};

interface Remembered {
  inputs: Inputs;
  value: unknown;
}

const isSame = (a: unknown, b: unknown): boolean =>
  a === b || (Buffer.isBuffer(a) && Buffer.isBuffer(b) && a.equals(b));

const cameFrom = (known: Remembered, inputs: Inputs): boolean =>
  known.inputs.length === inputs.length && known.inputs.every((input, index) => isSame(input, inputs[index]));

function tableAt<Key, Value>(tables: Map<Key, WeakMap<object, Value>>, key: Key): WeakMap<object, Value> {
  if (!tables.has(key)) tables.set(key, new WeakMap());
  return tables.get(key) as WeakMap<object, Value>;
}

export class MemoryOfBuilds implements Memory {
  #earlier = new Map<string, Remembered>();
  #current = new Map<string, Remembered>();
  readonly #aspects = new Map<string, WeakMap<object, Remembered>>();
  readonly #derived = new Map<unknown, WeakMap<object, unknown>>();

  recall<T>(key: string, inputs: Inputs, compute: () => T): T {
    let known = this.#current.get(key) ?? this.#earlier.get(key);
    if (!known || !cameFrom(known, inputs)) known = { inputs, value: compute() };
    this.#current.set(key, known);
    return known.value as T;
  }

  recallFor<T>(node: object, aspect: string, inputsOf: () => Inputs, compute: () => T): T {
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
