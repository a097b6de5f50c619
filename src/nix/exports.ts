import { LIMITS } from "../core/common/limits.js";
import type { FileOrigin } from "../core/diagnostics/origin.js";
import type { Binding, Expression, ParsedNix } from "./syntax.js";

export interface NixFile extends ParsedNix {
  origin: FileOrigin;
}

/** Returns the file that a path in another stands for, if it can be read. */
export type OpenImport = (path: string, from: NixFile) => NixFile | undefined;

/** One binding on the way from a name to its definition. That of a file which is one function has an empty path. */
export interface Step {
  binding: Binding;
  file: NixFile;
}

/** A name that a file exports. */
export interface Export {
  path: string[];
  /** The binding that exports the name, followed by each binding that it is an alias of. */
  steps: Step[];
}

interface Scope {
  bindings: Members;
  parent?: Scope;
  file: NixFile;
}

/** An attribute of a set or a `let`: a binding, or the set that dotted names such as `a.b = …` imply, or both. */
export interface Member {
  binding?: Binding;
  /** The scope in which the binding's value is evaluated. */
  scope?: Scope;
  implied?: Members;
}

type Members = Map<string, Member>;
type Call = Extract<Expression, { type: "call" }>;

/** How far the search for a value's attributes goes. */
interface Reach {
  /** Behind lambdas, and into the last argument of a call such as `fix (self: …)`. */
  isBehindCalls: boolean;
  isIntoImports: boolean;
}

const PLAIN: Reach = { isBehindCalls: false, isIntoImports: false };
const OF_FILE: Reach = { isBehindCalls: true, isIntoImports: false };
const FULL: Reach = { isBehindCalls: true, isIntoImports: true };

/** Sets that name each other can multiply without end, so following names has a budget. */
const MOST_STEPS = 1_000_000;

const nameOf = ({ callee }: Call): string => (callee.type === "reference" && callee.path.at(-1)) || "";

const isImport = (call: Call): boolean => nameOf(call) === "import";

const topOf = (file: NixFile): Scope => ({ bindings: new Map(), file });

/**
 * Everything that a file's value holds, in the order of the source, found without evaluating it. With `open`, that
 * includes what it takes out of other files. Undefined if it is too much, or takes too long to find.
 */
export function findExports(file: NixFile, open?: OpenImport): Export[] | undefined {
  // Aliases of sets let a file export more names than it spells out, but not far more.
  const most = 1000 + file.origin.text.length / 2;
  const finder = new Finder(open);
  const found: Export[] = [];
  const isExhausted = (): boolean => finder.stepsLeft < 0 || found.length > most;
  const collect = (members: Members, prefix: string[], ancestors: Set<Binding | undefined>): void => {
    for (const [name, member] of members) {
      finder.stepsLeft--;
      if (isExhausted()) return;
      const path = [...prefix, name];
      const chain = finder.chainOf(member);
      const steps = stepsOf(chain);
      if (steps.length > 0) found.push({ path, steps });
      const definition = steps.at(-1)?.binding;
      if (path.length >= LIMITS.nesting || (definition && ancestors.has(definition))) continue;
      collect(finder.inside(chain.at(-1) as Member, PLAIN), path, new Set([...ancestors, definition]));
    }
  };
  collect(finder.membersOf(file.expression, topOf(file), OF_FILE), [], new Set());
  return isExhausted() ? undefined : found;
}

/** The paths of the files whose names a file passes on as its own, as in `import ./a.nix // import ./b.nix`. */
export function findMergedFiles(file: NixFile): string[] {
  const finder = new Finder();
  finder.membersOf(file.expression, topOf(file), OF_FILE);
  return [...finder.mergedFiles];
}

export const stepsOf = (chain: Member[]): Step[] =>
  chain.flatMap(({ binding, scope }) => (binding && scope ? { binding, file: scope.file } : []));

/** Follows names to their bindings, without evaluating anything. */
export class Finder {
  readonly mergedFiles = new Set<string>();
  stepsLeft = MOST_STEPS;
  readonly #ofFiles = new Map<NixFile, Members>();

  /** `isEvaluated` says that Nix has shown the names to exist, so that the search for them may go behind any call. */
  constructor(
    private readonly open?: OpenImport,
    private readonly isEvaluated = false,
  ) {}

  membersOf(expression: Expression, scope: Scope, reach: Reach, depth = 0): Members {
    if (depth > LIMITS.nixNesting || this.stepsLeft-- <= 0) return new Map();
    const within = (inner: Expression, innerScope = scope): Members =>
      this.membersOf(inner, innerScope, reach, depth + 1);
    switch (expression.type) {
      case "set":
        return this.#scopeOf(expression.bindings, scope, expression.isRecursive).bindings;
      case "let":
        return within(expression.body, this.#scopeIn(expression, scope));
      case "lambda":
        return reach.isBehindCalls ? within(expression.body, this.#scopeIn(expression, scope)) : new Map();
      case "call": {
        const { file: path, callee, arguments: given } = expression;
        if (path && reach === OF_FILE) this.mergedFiles.add(path);
        const file = path && reach.isIntoImports ? this.open?.(path, scope.file) : undefined;
        if (file) return this.membersOfFile(file, depth + 1);
        const sources = this.isEvaluated ? [...given, callee] : given.slice(-1);
        return new Map(reach.isBehindCalls ? sources.flatMap((source) => [...within(source)]) : []);
      }
      case "update":
        return new Map(expression.operands.flatMap((operand) => [...within(operand)]));
      default: {
        const member = this.#memberNamedBy(expression, scope, depth + 1);
        // The paths that another file merges are not this file's.
        const isForeign = reach === OF_FILE && member?.scope && member.scope.file !== scope.file;
        return member ? this.inside(member, isForeign ? PLAIN : reach, depth + 1) : new Map();
      }
    }
  }

  membersOfFile(file: NixFile, depth = 0): Members {
    if (!this.#ofFiles.has(file)) {
      // Files that import each other find nothing there the second time.
      this.#ofFiles.set(file, new Map());
      this.#ofFiles.set(file, this.membersOf(file.expression, topOf(file), FULL, depth));
    }
    return this.#ofFiles.get(file) as Members;
  }

  inside({ binding, scope, implied }: Member, reach = FULL, depth = 0): Members {
    const own: Members = binding && scope ? this.membersOf(binding.value, scope, reach, depth) : new Map();
    return implied ? new Map([...own, ...implied]) : own;
  }

  /** The attribute of this name whose binding Nix places at an offset. */
  memberAt(file: NixFile, offset: number, name: string): Member | undefined {
    const [set, ...around] = file.containers.filter(({ start, end }) => start <= offset && offset < end);
    if (set?.expression.type !== "set") return undefined;
    const scope = around.reduceRight((outer, { expression }) => this.#scopeIn(expression, outer), topOf(file));
    const { bindings, isRecursive } = set.expression;
    const dotted = bindings.find(({ start, path }) => start === offset && path.includes(name))?.path ?? [name];
    let member: Member | undefined = { implied: this.#scopeOf(bindings, scope, isRecursive).bindings };
    for (const part of dotted.slice(0, dotted.lastIndexOf(name) + 1)) member = member?.implied?.get(part);
    return member;
  }

  /** A member, followed by each that it is an alias of. */
  chainOf(first: Member): Member[] {
    const chain = [first];
    for (let { binding, scope } = first; binding && scope && chain.length < LIMITS.nesting; ) {
      const { value } = binding;
      const next = value.type === "call" ? this.#importedBy(value, scope) : this.#memberNamedBy(value, scope, 0);
      if (!next || (!next.binding && !next.implied) || chain.some(({ binding }) => binding === next.binding)) break;
      chain.push(next);
      ({ binding, scope } = next);
    }
    return chain;
  }

  /** The function that a file gives once it has so many arguments, as a binding with the file's comment. */
  functionIn(file: NixFile, argumentCount: number): Member | undefined {
    let [value, scope] = [file.expression, topOf(file)];
    for (let left = argumentCount; value.type === "let" || left > 0; value = value.body) {
      if (value.type !== "let" && value.type !== "lambda") return undefined;
      if (value.type === "lambda") left--;
      scope = this.#scopeIn(value, scope);
    }
    const named = this.#memberNamedBy(value, scope, 0);
    const lambda = value.type === "lambda" ? value : named?.binding?.value;
    if (lambda?.type !== "lambda") return undefined;
    const own = named?.binding?.comments ?? lambda.comments;
    const opening = file.comments.filter(({ text }) => !/copyright|SPDX-|\blicen[cs]ed? (under|:)/i.test(text));
    const comments = own.length > 0 && own !== file.comments ? [...opening, ...own] : opening;
    if (named?.scope && named.scope.file !== file) return named;
    const { start, end } = lambda;
    return {
      binding: { path: [], value: lambda, looksOutside: false, isInherited: false, comments, start, end },
      scope,
    };
  }

  /** The function that a call such as `import ./dig.nix { }` or `callPackage ./dig.nix { }` gives. */
  #importedBy(call: Call, scope: Scope): Member | undefined {
    const file = call.file && /import|call|load/i.test(nameOf(call)) ? this.open?.(call.file, scope.file) : undefined;
    const after = call.arguments.length - 1 - call.arguments.findIndex(({ type }) => type === "path");
    return file && this.functionIn(file, isImport(call) ? after : Math.max(1, after));
  }

  #memberNamedBy(expression: Expression, start: Scope, depth: number): Member | undefined {
    if (expression.type !== "reference" && expression.type !== "selection") return undefined;
    const reach: Reach = { isBehindCalls: this.isEvaluated, isIntoImports: true };
    const [name = "", ...selected] = expression.path;
    let scope: Scope | undefined = start;
    while (scope && !scope.bindings.has(name)) scope = scope.parent;
    const members =
      expression.type === "selection" ? this.membersOf(expression.base, start, reach, depth + 1) : scope?.bindings;
    let member = members?.get(name);
    for (const part of selected) member = member && this.inside(member, reach, depth).get(part);
    return member;
  }

  #scopeIn(expression: Extract<Expression, { type: "set" | "let" | "lambda" }>, parent: Scope): Scope {
    if (expression.type === "lambda")
      return { bindings: new Map(expression.parameters.map(({ name }) => [name, {}])), parent, file: parent.file };
    const isRecursive = expression.type === "let" || expression.isRecursive;
    return isRecursive ? this.#scopeOf(expression.bindings, parent, true) : parent;
  }

  #scopeOf(bindings: Binding[], parent: Scope, isRecursive: boolean): Scope {
    const scope: Scope = { bindings: new Map(), parent, file: parent.file };
    this.stepsLeft -= bindings.length;
    for (const binding of bindings) {
      let member: Member = { implied: scope.bindings };
      for (const name of binding.path) {
        member.implied ??= new Map();
        const next = member.implied.get(name) ?? {};
        member.implied.set(name, next);
        member = next;
      }
      const earlier = member.binding?.value;
      // Nix joins two sets that are written under one name.
      const isJoined = earlier?.type === "set" && binding.value.type === "set";
      member.binding = isJoined
        ? { ...(member.binding as Binding), value: { type: "update", operands: [earlier, binding.value] } }
        : binding;
      member.scope = isRecursive && !binding.looksOutside ? scope : parent;
    }
    return scope;
  }
}
