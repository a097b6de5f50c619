/** What a preview remembers from one build to the next, so that it redoes only what an edit affects. */
export class Memory {
  #earlier = new Map<string, Remembered>();
  #current = new Map<string, Remembered>();

  /** The value last computed under `key`, as long as it came from the same inputs. */
  recall<T>(key: string, inputs: readonly unknown[], compute: () => T): T {
    let entry = this.#current.get(key) ?? this.#earlier.get(key);
    if (!entry?.inputs.every((input, index) => isSame(input, inputs[index]))) entry = { inputs, value: compute() };
    this.#current.set(key, entry);
    return entry.value as T;
  }

  /** Call before each build: what the last one did not use is let go. */
  nextBuild(): void {
    this.#earlier = this.#current;
    this.#current = new Map();
  }
}

interface Remembered {
  inputs: readonly unknown[];
  value: unknown;
}

const isSame = (a: unknown, b: unknown): boolean => (Buffer.isBuffer(a) && Buffer.isBuffer(b) ? a.equals(b) : a === b);
