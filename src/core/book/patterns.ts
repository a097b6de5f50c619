import { join } from "node:path";
import picomatch from "picomatch";
import { wayTo } from "../host/paths.js";
import { allFiles } from "../host/publication.js";
import type { Project } from "../settings/project.js";
import { markdownIn } from "./folder-scan.js";

/** Matches the globs in a book's toctrees. Results are cached, since every page may have the same glob. */
export class Patterns {
  readonly #matches = new Map<string, string[]>();
  readonly #claimed = new Set<string | readonly string[]>();

  constructor(private readonly project: Project) {}

  matchesOf(folder: string, pattern: string): readonly string[] {
    const { base, glob } = picomatch.scan(pattern);
    const top = join(folder, base);
    const key = join(top, glob);
    const matches = this.#matches.get(key) ?? this.#find(top, glob);
    this.#matches.set(key, matches);
    return matches;
  }

  /**
   * Claims the matches that no earlier pattern took. That keeps them siblings, even if each has the same glob in its
   * own toctree.
   */
  claim(matches: readonly string[]): string[] {
    if (this.#claimed.has(matches)) return [];
    const free = matches.filter((file) => !this.#claimed.has(file));
    for (const claimed of [matches, ...free]) this.#claimed.add(claimed);
    return free;
  }

  /** A glob names files with or without their extension. */
  #find(top: string, glob: string): string[] {
    const matches = picomatch(glob || "**");
    const isMatch = (path: string): boolean => matches(path) || matches(path.replace(/\.\w+$/, ""));
    return allFiles(markdownIn(top, this.project)).filter((file) => isMatch(wayTo(top, file)));
  }
}
