import { LIMITS } from "../core/common/limits.js";
import type { FileOrigin } from "../core/diagnostics/origin.js";
import type { Binding, Expression } from "./syntax.js";

/** A name that a file exports. */
export interface Export {
  path: string[];
  /** The binding that exports the name, followed by each binding that it is an alias of. */
  bindings: Binding[];
}

interface Scope {
  bindings: Map<string, Member>;
  parent?: Scope;
}

/** An attribute of a set or a `let`: a binding, or the set that dotted names such as `a.b = …` imply, or both. */
interface Member {
  binding?: Binding;
  /** The scope in which the binding's value is evaluated. */
  scope?: Scope;
  implied?: Map<string, Member>;
}

type Members = Map<string, Member>;

/** Sets that name each other can multiply without end, so following names has a budget. */
const MOST_STEPS = 1_000_000;

/**
 * Everything that a file's value holds, in the order of the source, found without evaluating it.
 * Undefined if that is more than `most`, or takes too long to find.
 */
export function findExports(expression: Expression, most: number): Export[] | undefined {
  const finder = new Finder(most);
  finder.collect(finder.membersOf(expression, undefined, true, 0), [], new Set());
  return finder.isExhausted ? undefined : finder.found;
}

/** The paths of the files whose names a file passes on as its own, as in `import ./a.nix // import ./b.nix`. */
export function findMergedFiles(expression: Expression): string[] {
  const finder = new Finder(0);
  finder.membersOf(expression, undefined, true, 0);
  return [...finder.mergedFiles];
}

class Finder {
  readonly found: Export[] = [];
  readonly mergedFiles = new Set<string>();
  #stepsLeft = MOST_STEPS;

  constructor(private readonly most: number) {}

  get isExhausted(): boolean {
    return this.#stepsLeft < 0 || this.found.length > this.most;
  }

  collect(members: Members, prefix: string[], ancestors: Set<Binding | undefined>): void {
    for (const [name, member] of members) {
      this.#stepsLeft--;
      if (this.isExhausted) return;
      const path = [...prefix, name];
      const chain = this.#chainOf(member);
      const bindings = chain.flatMap(({ binding }) => binding ?? []);
      if (bindings.length > 0) this.found.push({ path, bindings });
      const definition = bindings.at(-1);
      if (path.length >= LIMITS.nesting || (definition && ancestors.has(definition))) continue;
      this.collect(this.#inside(chain.at(-1) as Member, false, 0), path, new Set([...ancestors, definition]));
    }
  }

  /**
   * The attributes of a value. Lambdas and calls such as `fix (self: …)` are only looked through for the file's
   * top-level value.
   */
  membersOf(expression: Expression, scope: Scope | undefined, isFileValue: boolean, depth: number): Members {
    if (depth > LIMITS.nixNesting || this.#stepsLeft-- <= 0) return new Map();
    const within = (inner: Expression, innerScope: Scope | undefined): Members =>
      this.membersOf(inner, innerScope, isFileValue, depth + 1);
    switch (expression.type) {
      case "set":
        return this.#scopeOf(expression.bindings, scope, expression.isRecursive).bindings;
      case "let":
        return within(expression.body, this.#scopeOf(expression.bindings, scope, true));
      case "lambda": {
        const bindings: Members = new Map(expression.parameters.map(({ name }) => [name, {}]));
        return isFileValue ? within(expression.body, { bindings, parent: scope }) : new Map();
      }
      case "call":
        if (isFileValue && expression.file) this.mergedFiles.add(expression.file);
        return isFileValue ? within(expression.lastArgument, scope) : new Map();
      case "update":
        return new Map(expression.operands.flatMap((operand) => [...within(operand, scope)]));
      case "reference": {
        const member = this.#lookUp(expression.path, scope, depth + 1);
        return member ? this.#inside(member, isFileValue, depth + 1) : new Map();
      }
      default:
        return new Map();
    }
  }

  #inside({ binding, scope, implied }: Member, isFileValue: boolean, depth: number): Members {
    const own: Members = binding ? this.membersOf(binding.value, scope, isFileValue, depth) : new Map();
    return implied ? new Map([...own, ...implied]) : own;
  }

  #lookUp([name, ...selected]: string[], start: Scope | undefined, depth: number): Member | undefined {
    let scope = start;
    while (scope && !scope.bindings.has(name as string)) scope = scope.parent;
    let member = scope?.bindings.get(name as string);
    for (const part of selected) member = member && this.#inside(member, false, depth).get(part);
    return member;
  }

  #chainOf(first: Member): Member[] {
    const chain = [first];
    for (let member = first; member.binding?.value.type === "reference" && chain.length < LIMITS.nesting; ) {
      const next = this.#lookUp(member.binding.value.path, member.scope, 0);
      if (!next || (!next.binding && !next.implied) || chain.some(({ binding }) => binding === next.binding)) break;
      chain.push(next);
      member = next;
    }
    return chain;
  }

  #scopeOf(bindings: Binding[], parent: Scope | undefined, isRecursive: boolean): Scope {
    const scope: Scope = { bindings: new Map(), parent };
    this.#stepsLeft -= bindings.length;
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

/** The limit on a file's exports. Aliases of sets let a file export more names than it spells out, but not far more. */
export const mostExportsOf = ({ text }: FileOrigin): number => 1000 + text.length / 2;
