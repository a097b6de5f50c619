import { join } from "node:path";
import { shortened } from "../../../core/common/strings.js";
import type { Diagnostics } from "../../../core/diagnostics/collector.js";
import { statOf } from "../../../core/host/paths.js";
import type { Manual } from "../../../core/model/manual.js";
import type { Project } from "../../../core/settings/project.js";
import { INVALID_TOKEN, type NixFailure, SAVE_FOR_NIX } from "../../../nix/eval/failure.js";
import { fetchedNixpkgs } from "../../../nix/eval/nixpkgs.js";
import { hasNix } from "../../../nix/eval/session.js";
import type { Skipped } from "../skipped.js";
import { type Assertion, assertionsOf } from "./assertions.js";
import { type ExampleOutcome, evaluateAssertions } from "./evaluation.js";

interface ResultCounts {
  checked: number;
  skipped: Skipped[];
}

const LONGEST_SHOWN = 300;
const OR_IGNORE = 'or write "ignore" after the language';
/** The two messages with which nix/reader/example-scope.nix aborts. */
const NO_NIXPKGS = /docbuild has no Nixpkgs/;
const NO_ARGUMENT = /docbuild has no argument (\S+?)'$/;
const UNDEFINED = /^undefined variable '([\w'-]+)'/;
/** Names that stand for any function. */
const MADE_UP = /^(.|fn|fun|func|(foo|bar|baz|my|some|your)([A-Z_-].*)?)$/;
/** What examples take from `pkgs` or Nix, often without saying so. */
const OF_PACKAGES =
  /^(pkgs|builtins|stdenv\w*|callPackages?|mkDerivation|(fetch|runCommand|write)([A-Z]\w*|url|git|zip)?)$/;
const LACKS = {
  Nix: { cause: "Nix is not on PATH", remedy: "install Nix from https://nixos.org/download/" },
  Nixpkgs: { cause: "there is no Nixpkgs", remedy: "give --nixpkgs a folder or a flake, put nixpkgs in NIX_PATH" },
};
/** Nix errors that come from docbuild's restricted evaluation, and so do not prove an example wrong. */
const SANDBOX_ERROR =
  /in restricted mode|allow-import-from-derivation|experimental Nix feature|in the Nix search path|No such file or directory|^path '.*' does not exist|^syntax error|^JSON serialization/;

const cut = (text: string): string => shortened(text, LONGEST_SHOWN);

/** Evaluates the examples in the doc comments of functions, and reports those that do not give their results. */
export async function checkResults(
  { sections }: Manual,
  isTested: (file: string) => boolean,
  project: Project,
): Promise<ResultCounts> {
  const { diagnostics } = project;
  const examples = sections.flatMap((section) => assertionsOf(section, isTested));
  const assertions = examples.filter((example) => "program" in example);
  for (const { message, place } of examples.flatMap((example) => ("fault" in example && example.fault) || []))
    diagnostics.report("unevaluated-example", message, place, `correct the expression, ${OR_IGNORE}`);
  const skipped = examples.flatMap((example) =>
    "reason" in example ? { place: example.listing(), reason: example.reason } : [],
  );
  if (assertions.length === 0) return { checked: 0, skipped };
  const check = new ResultChecker(diagnostics);
  const reasons = hasNix()
    ? await check.evaluate(assertions, project)
    : assertions.map((assertion) => check.lack(assertion, "Nix"));
  for (const [index, { listing }] of assertions.entries()) {
    const reason = reasons[index];
    if (reason) skipped.push({ place: listing(), reason });
  }
  return { checked: examples.length - skipped.length, skipped };
}

/** Why an assertion was skipped. Undefined if it was decided either way. */
type Reason = string | undefined;

class ResultChecker {
  readonly #uncallable = new Set<string>();
  readonly #untested = new Set<string>();

  constructor(private readonly diagnostics: Diagnostics) {}

  async evaluate(assertions: Assertion[], project: Project): Promise<Reason[]> {
    const found = (await fetchedNixpkgs(project))?.path;
    const nixpkgs = found && statOf(join(found, "lib", "default.nix")) ? found : undefined;
    const outcomes = await evaluateAssertions(assertions, nixpkgs, project);
    return assertions.map((assertion, index) => this.#judge(assertion, outcomes[index] as ExampleOutcome, !!nixpkgs));
  }

  /** Fails the test for want of a tool, once for each file. `name` is what may be in Nixpkgs. */
  lack({ origin: { file }, listing }: Assertion, tool: keyof typeof LACKS, name?: string): string {
    const { cause, remedy } = LACKS[tool];
    const message = `results cannot be evaluated, since ${name ? `${name} is not defined and ` : ""}${cause}`;
    const hint = `${remedy}, or leave this file out with --untested`;
    if (!this.#untested.has(file)) this.diagnostics.report("untested-results", message, listing(), hint);
    this.#untested.add(file);
    return `without ${tool}`;
  }

  #judge(assertion: Assertion, outcome: ExampleOutcome, hasNixpkgs: boolean): Reason {
    if ("isTrue" in outcome) {
      if (outcome.isTrue !== false) return outcome.isTrue ? undefined : "result cannot be compared";
      const shown = cut(outcome.shown ?? "");
      // Skip a result with a package's version or hash, which depends on the Nixpkgs in use.
      if (assertion.names.includes("pkgs") && /\d\.\d|\/nix\/store\//.test(shown)) return "result depends on a package";
      return this.#refute(
        assertion,
        assertion.mustFail ? `this does not fail: the result is ${shown}` : `the result is ${shown}`,
      );
    }
    const { stage, failure } = outcome;
    const { message, hasStalled } = failure;
    if (NO_NIXPKGS.test(message)) return this.lack(assertion, "Nixpkgs");
    const argument = NO_ARGUMENT.exec(message)?.[1];
    if (argument || stage === "file" || failure.notes.input) {
      this.#reportUncallable(assertion, argument ? `it needs the argument ${argument}` : cut(message));
      return "file cannot be called";
    }
    if (hasStalled) {
      const hint = `make it smaller, ${OR_IGNORE}`;
      this.diagnostics.report("unevaluated-example", `this example has no result: ${message}`, assertion.place(), hint);
      return "evaluation does not end";
    }
    const name = missingName(assertion, failure);
    if (name) return this.#judgeMissing(assertion, name, hasNixpkgs);
    if (SANDBOX_ERROR.test(message)) return "needs what is outside the project";
    if (stage === "expected") return "result does not evaluate";
    return assertion.mustFail
      ? undefined
      : this.#refute(assertion, `there is no result, but an error: ${cut(message)}`);
  }

  #judgeMissing(assertion: Assertion, name: string, hasNixpkgs: boolean): Reason {
    const callee = assertion.callees.find((path) => path.includes(name));
    const isOfLib = callee !== undefined || assertion.program.includes(`lib.${name}`);
    if (!hasNixpkgs && isOfLib && !MADE_UP.test(name)) return this.lack(assertion, "Nixpkgs", name);
    if (!callee || !isGone(callee, name, assertion)) return "name is not defined";
    const own = assertion.path.at(-1) as string;
    const hint = assertion.names.includes(own) ? "correct the name" : `if it is called ${own} now, write that`;
    return this.#refute(assertion, `this example calls ${callee.join(".")}, and there is no such function`, hint);
  }

  #refute({ isLoose, place }: Assertion, message: string, hint = "correct the example or the function"): Reason {
    if (isLoose) return "result is approximate";
    this.diagnostics.report("wrong-result", message, place(), `${hint}, ${OR_IGNORE}`);
    return undefined;
  }

  #reportUncallable({ origin: { file } }: Assertion, reason: string): void {
    if (this.#uncallable.has(file)) return;
    this.#uncallable.add(file);
    const message = `examples are skipped, since this file cannot be called: ${reason}`;
    const hint = INVALID_TOKEN.test(reason)
      ? SAVE_FOR_NIX
      : "give each argument but lib, pkgs and self a default, or leave the file out with --untested";
    this.diagnostics.report("unevaluated-example", message, { file }, hint);
  }
}

/** The undefined name that Nix failed on, or the attribute that the author's version of a library may have. */
function missingName({ program, origin }: Assertion, { message }: NixFailure): string | undefined {
  const name = /^attribute '([\w'-]+)' missing/.exec(message)?.[1];
  if (!name) return UNDEFINED.exec(message)?.[1];
  const library = String.raw`(lib|pkgs|builtins|self|final|prev|super)(\.[\w'-]+)*`;
  const use = new RegExp(String.raw`(\b${library}\.|\binherit\s*\(${library}\)[^;]*\s)${name}(?![\w'-])`);
  return use.test(program) || use.test(origin.text) ? name : undefined;
}

/** Whether a function that an example calls in vain must have been one of the documented library. */
function isGone(callee: string[], name: string, { prefix, origin, names, path }: Assertion): boolean {
  if (MADE_UP.test(name) || OF_PACKAGES.test(callee[0] as string)) return false;
  const showsOwn = names.includes(path.at(-1) as string);
  // Another version of Nixpkgs may have what its `lib` lacks here.
  if (callee.length > 1) return !showsOwn || (prefix !== "lib" && callee.join(".") === `${prefix}.${name}`);
  // A name that the file binds, in its code or in another comment, is only out of the example's scope.
  return !new RegExp(String.raw`(?<![\w'-])${name}\s*=(?![=>])`).test(origin.text);
}
