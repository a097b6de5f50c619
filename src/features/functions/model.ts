// What this feature notes on the sections of functions, so that `docbuild test` can check them.

import type { Place } from "../../core/diagnostics/origin.js";

/** Where a library's attribute set comes from: a flake's output, or a file that is called with these parameters. */
export type LibraryValue =
  | { flake: string; attribute: string[] }
  /** `name` is set if the file gives one function, and no set. */
  | { file: string; parameters: string[]; name?: string };

/** How Nix code reaches a function. */
export interface Exported {
  library: LibraryValue;
  /** What the manual calls the library, such as `lib.strings`. */
  prefix: string;
  /** The attributes that lead from the library's set to the function. */
  path: string[];
}

/** An exported function without a doc comment. */
export interface Undocumented {
  name: string;
  place: Place;
}

declare module "../../core/model/book.js" {
  interface Section {
    /** For a function read from a Nix file: where that file exports it. */
    exported?: Exported;
    /** For each `functions` block of the section: finds the functions that it could not list. */
    undocumented?: (() => Undocumented[])[];
  }
}
