import { compareText } from "../../core/common/strings.js";

export interface EditedEntry {
  id: string;
  addresses: string[];
  /** The entry's text in the file, until it is changed. */
  written?: string;
  /** The white space before the entry. */
  leadingSpace: string;
}

type Index = Map<string, Set<EditedEntry>>;

function enter(index: Index, key: string, entry: EditedEntry): void {
  index.set(key, (index.get(key) ?? new Set<EditedEntry>()).add(entry));
}

/** The entries of a file that is being edited. A sync makes thousands of edits, so none may go through them all. */
export class Entries {
  #placed: Set<EditedEntry>;
  /** New entries find their places together, when the order next matters. */
  #unplaced: EditedEntry[] = [];
  readonly #byId: Index = new Map();
  readonly #byFormerAddress: Index = new Map();

  constructor(entries: readonly EditedEntry[]) {
    this.#placed = new Set(entries);
    for (const entry of entries) this.#index(entry);
  }

  all(): EditedEntry[] {
    this.#place();
    return [...this.#placed];
  }

  /** The entries of an id: more than one if a merge left the key twice. */
  withId(id: string): EditedEntry[] {
    return [...(this.#byId.get(id) ?? [])];
  }

  withFormerAddress(address: string): EditedEntry[] {
    return [...(this.#byFormerAddress.get(address) ?? [])];
  }

  /** A new entry goes before the first key that is not smaller. */
  add(entry: EditedEntry): void {
    this.#unplaced.push(entry);
    this.#index(entry);
  }

  remove(entry: EditedEntry): void {
    this.#place();
    this.#placed.delete(entry);
    this.#byId.get(entry.id)?.delete(entry);
    this.setAddresses(entry, []);
  }

  rename(entry: EditedEntry, id: string): void {
    this.#place();
    this.#byId.get(entry.id)?.delete(entry);
    entry.id = id;
    entry.written = undefined;
    enter(this.#byId, id, entry);
  }

  setAddresses(entry: EditedEntry, addresses: string[]): void {
    if (addresses.join("\n") === entry.addresses.join("\n")) return;
    for (const address of entry.addresses) this.#byFormerAddress.get(address)?.delete(entry);
    entry.addresses = addresses;
    entry.written = undefined;
    this.#indexAddresses(entry);
  }

  #index(entry: EditedEntry): void {
    enter(this.#byId, entry.id, entry);
    this.#indexAddresses(entry);
  }

  #indexAddresses(entry: EditedEntry): void {
    for (const address of entry.addresses.slice(1)) enter(this.#byFormerAddress, address, entry);
  }

  #place(): void {
    if (this.#unplaced.length === 0) return;
    const waiting = this.#unplaced.sort((a, b) => compareText(b.id, a.id));
    const merged = new Set<EditedEntry>();
    for (const entry of this.#placed) {
      for (let next = waiting.at(-1); next && next.id <= entry.id; next = waiting.at(-1)) {
        merged.add(next);
        waiting.pop();
      }
      merged.add(entry);
    }
    for (const entry of waiting.reverse()) merged.add(entry);
    this.#placed = merged;
    this.#unplaced = [];
  }
}
