import type { SearchEntry } from "./entries.js";
import type { NamesFile } from "./format.js";
import type { Vocabulary } from "./vocabulary.js";

/** A first part with few modules under it is about the whole system, and one with many is a collection of programs. */
const FEW_MODULES = 40;
const MANY_MODULES = 160;

/** What the names of the options say about the modules that they form. Each array has a value for each entry. */
export class Modules {
  /** The keys of the parts that options start with. */
  readonly roots = new Set<string>();
  /** The part that names an option's module, which is its second, or its first before `settings`. It is -1 for other entries. */
  readonly parts: Int32Array;
  /** The `enable` option of the entry's module, which may be the entry itself, or -1. */
  readonly switches: Int32Array;
  /** For an `enable` option: how many other options its module has. */
  readonly sizes: Int32Array;
  /** Whether the option is the `settings` of its module. */
  readonly settings: Uint8Array;
  /** How far the option's module is only one of many under its first part, from 0 to 1. */
  readonly crowds: Float32Array;

  constructor(entries: SearchEntry[], { keys }: Vocabulary) {
    this.parts = new Int32Array(entries.length).fill(-1);
    this.switches = new Int32Array(entries.length).fill(-1);
    this.sizes = new Int32Array(entries.length);
    this.settings = new Uint8Array(entries.length);
    const under = new Map<NamesFile, Map<number, Set<number>>>();
    const siblings: Set<number>[] = [];
    for (let index = 0; index < entries.length; index++) {
      const { kind, file, names, switch: module } = entries[index] as SearchEntry;
      const name = names[0] ?? [];
      const [root, part = root] = name;
      if (kind !== "option" || root === undefined || part === undefined) continue;
      const last = keys[name.at(-1) as number];
      const roots = under.get(file) ?? new Map<number, Set<number>>();
      const modules = roots.get(root) ?? new Set<number>();
      if (modules.size === 0) {
        under.set(file, roots.set(root, modules));
        this.roots.add(keys[root] as string);
      }
      siblings[index] = modules.add(part);
      this.parts[index] = keys[part] === "settings" ? root : part;
      this.switches[index] = module ?? (last === "enable" ? index : -1);
      this.settings[index] = Number(last === "settings" && name.length <= 3);
      if (module !== undefined) this.sizes[module] = (this.sizes[module] as number) + 1;
    }
    this.crowds = new Float32Array(entries.length).map((_, index) => {
      const count = siblings[index]?.size ?? 0;
      return Math.min(1, Math.max(0, (count - FEW_MODULES) / (MANY_MODULES - FEW_MODULES)));
    });
  }
}
