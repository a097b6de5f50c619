import { basename, dirname, join } from "node:path";
import { displayPath } from "../diagnostics/origin.js";
import { Suggester } from "../diagnostics/suggest.js";
import type { Confinement } from "./confinement.js";
import { linkTargetOf, namesIn, statOf, wayTo } from "./paths.js";

const PLACEHOLDER = /@(\w+)@/;

/** Guesses what a path that leads nowhere was meant to be. */
export class SimilarPaths {
  readonly #listings = new Map<string, Map<string, string>>();
  readonly #suggester = new Suggester();

  constructor(private readonly confinement?: Confinement) {}

  hintFor(path: string, { base = "the file that names it", namedIn }: { base?: string; namedIn?: string }): string {
    const name = PLACEHOLDER.exec(path)?.[1];
    if (name) return `@${name}@ is a placeholder: fill it with --define ${name}=TEXT or --define-file ${name}=FILE`;
    if (statOf(path)) return `it is ${statOf(path)?.isDirectory() ? "a folder" : "no ordinary file"}; name a file here`;
    const similar = this.#similarTo(path);
    const link = similar === undefined ? undefined : linkTargetOf(similar);
    if (similar === path && link !== undefined) return `it is a link to ${link}, which is not there; mend the link`;
    if (similar === path) return "check that you may read it and the folders above it";
    if (!similar) return `create it, or correct the path; it is relative to ${base}`;
    const isCaseOnly = similar.toLowerCase() === path.toLowerCase();
    const shown = namedIn === undefined ? displayPath(similar) : wayTo(dirname(namedIn), similar);
    return `did you mean ${shown}?${isCaseOnly ? " It differs only in letter case." : ""}`;
  }

  #similarTo(path: string): string | undefined {
    if (statOf(path)) return path;
    const folder = this.#similarTo(dirname(path));
    if (!folder || this.confinement?.allows(folder) === false) return undefined;
    const names = this.#listings.get(folder) ?? new Map(namesIn(folder).map((name) => [name, name]));
    this.#listings.set(folder, names);
    const name = names.get(basename(path)) ?? this.#suggester.nearest(basename(path), names);
    return name && names.has(name) ? join(folder, name) : undefined;
  }
}
