import type { Token } from "./lexer.js";

/** As much of an expression's shape as finding a file's exports needs. */
export type Expression =
  | { type: "set"; isRecursive: boolean; bindings: Binding[] }
  | { type: "let"; bindings: Binding[]; body: Expression }
  | { type: "lambda"; parameters: Parameter[]; body: Expression; comments: Token[] }
  | { type: "update"; operands: Expression[] }
  /** `file` is its first argument that is a path, as in `import ./a.nix { }`. `isImport` is for `import` and one argument. */
  | { type: "call"; lastArgument: Expression; file?: string; isImport: boolean }
  /** One that is written out, with nothing computed in it. */
  | { type: "path" | "string"; text: string }
  /** A name, and the attributes that are selected from it. */
  | { type: "reference"; path: string[] }
  | { type: "other" };

export interface Parameter {
  name: string;
  /** The comments right before it. */
  comments: Token[];
}

/** `a.b = value;`, or one name of an `inherit`. A name that is computed has no binding. */
export interface Binding {
  path: string[];
  value: Expression;
  /** A plain `inherit` looks outside the set or `let` that it stands in. */
  looksOutside: boolean;
  isInherited: boolean;
  comments: Token[];
  start: number;
  end: number;
}
