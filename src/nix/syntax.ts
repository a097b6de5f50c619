import type { Token } from "./lexer.js";

/** As much of an expression's shape as finding a file's exports needs. */
export type Expression =
  | { type: "set"; isRecursive: boolean; bindings: Binding[] }
  | { type: "let"; bindings: Binding[]; body: Expression }
  | { type: "lambda"; parameters: Parameter[]; body: Expression; comments: Token[] }
  | { type: "update"; operands: Expression[] }
  /**
   * A function call. `file` is its first path argument, as in `import ./a.nix { }`. `isImport` means `import` with one
   * argument.
   */
  | { type: "call"; lastArgument: Expression; file?: string; isImport: boolean }
  /** A path or a string without interpolation. */
  | { type: "path" | "string"; text: string }
  /** A name, and the attributes that are selected from it. */
  | { type: "reference"; path: string[] }
  | { type: "other" };

export interface Parameter {
  name: string;
  /** The comments right before the parameter. */
  comments: Token[];
}

/** `a.b = value;`, or one name of an `inherit`. A name that is computed has no binding. */
export interface Binding {
  path: string[];
  value: Expression;
  /** Set for a plain `inherit`, whose value comes from outside the set or `let` that it stands in. */
  looksOutside: boolean;
  isInherited: boolean;
  comments: Token[];
  start: number;
  end: number;
}
