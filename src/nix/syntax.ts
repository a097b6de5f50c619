import type { Token } from "./lexer.js";

/** As much of an expression's shape as finding a file's exports needs. */
export type Expression =
  | { type: "set"; isRecursive: boolean; bindings: Binding[] }
  | { type: "let"; bindings: Binding[]; body: Expression }
  | { type: "lambda"; parameters: Parameter[]; body: Expression; comments: Token[]; start: number; end: number }
  | { type: "update"; operands: Expression[] }
  /** A function call. `file` is its first path argument, as in `import ./a.nix { }`. */
  | { type: "call"; callee: Expression; arguments: Expression[]; file?: string }
  /** A path or a string without interpolation. */
  | { type: "path" | "string"; text: string }
  /** A name, and the attributes that are selected from it. */
  | { type: "reference"; path: string[] }
  /** Attributes that are selected from something other than a name, as in `(import ./a.nix).f`. */
  | { type: "selection"; base: Expression; path: string[] }
  | { type: "other" };

/** A set, a `let` or a lambda, with the range of the text in which its names hold. */
export interface Container {
  expression: Extract<Expression, { type: "set" | "let" | "lambda" }>;
  start: number;
  end: number;
}

export interface ParsedNix {
  expression: Expression;
  /** The comments before everything else. */
  comments: Token[];
  /** Each stands before those around it. Unlike `expression`, they include what lies in lists and operations. */
  containers: Container[];
}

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
