import { dirname, join } from "node:path";
import { naturally } from "../common/names.js";
import type { Files } from "../host/files.js";

/** The paths with a `*` in a book's toctrees. Every page may have the same one, so each is worked out once. */
export class Patterns {
  readonly #matches = new Map<string, string[]>();
  readonly #claimed = new Set<string | readonly string[]>();

  constructor(private readonly files: Files) {}

  matchesOf(pattern: string): readonly string[] {
    const matches = this.#matches.get(pattern) ?? this.#find(pattern);
    this.#matches.set(pattern, matches);
    return matches;
  }

  /** Those that no earlier pattern has. So a pattern's matches are siblings, and none takes the next for its child. */
  claim(matches: readonly string[]): string[] {
    if (this.#claimed.has(matches)) return [];
    const free = matches.filter((file) => !this.#claimed.has(file));
    for (const claimed of [matches, ...free]) this.#claimed.add(claimed);
    return free;
  }

  #find(pattern: string): string[] {
    const [start = "", end = ""] = pattern.split(/\*+/);
    const folder = dirname(`${start}x`);
    const tail = end.replace(/\.md$/, "");
    return this.files
      .list(folder)
      .sort(naturally)
      .map((name) => join(folder, tail.startsWith("/") ? `${name}${tail}.md` : name))
      .filter((file) => file.startsWith(start) && file.endsWith(`${tail}.md`) && this.files.isFile(file));
  }
}
