import { join } from "node:path";
import { shortened } from "../../../core/common/strings.js";
import type { Diagnostics } from "../../../core/diagnostics/collector.js";
import { statOf } from "../../../core/host/paths.js";
import type { Manual } from "../../../core/model/manual.js";
import type { Project } from "../../../core/settings/project.js";
import { INVALID_TOKEN, type NixFailure, SAVE_FOR_NIX } from "../../../nix/eval/failure.js";
import { fetchedNixpkgs } from "../../../nix/eval/nixpkgs.js";
import { hasNix } from "../../../nix/eval/session.js";
import type { Skipped } from "../tally.js";
import { type Assertion, assertionsOf } from "./assertions.js";
import { evaluateAssertions, type Outcome } from "./evaluation.js";

export interface ResultsTally {
  checked: number;
  skipped: Skipped[];
  /** The missing tool, if some results were skipped for lack of one. */
  lacking?: "nix" | "nixpkgs";
}

const LONGEST_SHOWN = 300;
const OR_IGNORE = 'or write "ignore" after the language';
/** The two messages with which nix/reader/example-scope.nix aborts. */
const NO_NIXPKGS = /docbuild has no Nixpkgs/;
const NO_ARGUMENT = /docbuild has no argument (\S+?)'$/;
const UNDEFINED = /^undefined variable /;
/** Nix errors that come from docbuild's restricted evaluation, and so do not prove an example wrong. */
const SANDBOX_ERROR =
  /in restricted mode|allow-import-from-derivation|experimental Nix feature|in the Nix search path|No such file or directory|^path '.*' does not exist|^syntax error|^JSON serialization/;

const cut = (text: string): string => shortened(text, LONGEST_SHOWN);

/** Evaluates the examples in the doc comments of functions, and reports those that do not give their results. */
export async function checkResults(
  { sections }: Manual,
  isTested: (file: string) => boolean,
  project: Project,
): Promise<ResultsTally> {
  const { diagnostics } = project;
  const examples = sections.flatMap((section) => assertionsOf(section, isTested));
  const assertions = examples.filter((example) => "program" in example);
  for (const { message, place } of examples.flatMap((example) => ("fault" in example && example.fault) || []))
    diagnostics.report("unevaluated-example", message, place, `correct the expression, ${OR_IGNORE}`);
  const skipped = examples.flatMap((example) =>
    "reason" in example ? { place: example.listing(), reason: example.reason } : [],
  );
  if (assertions.length === 0) return { checked: 0, skipped };
  if (!hasNix())
    return {
      checked: 0,
      skipped: [...skipped, ...assertions.map(({ listing }) => ({ place: listing(), reason: "without Nix" }))],
      lacking: "nix",
    };
  const found = (await fetchedNixpkgs(project))?.path;
  const nixpkgs = found && statOf(join(found, "lib", "default.nix")) ? found : undefined;
  const outcomes = await evaluateAssertions(assertions, nixpkgs, project);
  const check = new ResultChecker(diagnostics);
  for (const [index, assertion] of assertions.entries())
    if (!check.isChecked(assertion, outcomes[index] as Outcome))
      skipped.push({ place: assertion.listing(), reason: "not evaluated" });
  const missesNixpkgs = (outcome: Outcome): boolean =>
    "failure" in outcome &&
    (NO_NIXPKGS.test(outcome.failure.message) || /^(undefined variable|attribute) /.test(outcome.failure.message));
  const lacking = !nixpkgs && outcomes.some(missesNixpkgs) ? "nixpkgs" : undefined;
  return { checked: examples.length - skipped.length, skipped, lacking };
}

class ResultChecker {
  readonly #uncallable = new Set<string>();

  constructor(private readonly diagnostics: Diagnostics) {}

  /** Reports a wrong result, and returns whether the assertion was decided either way. */
  isChecked(assertion: Assertion, outcome: Outcome): boolean {
    if ("isTrue" in outcome) {
      if (outcome.isTrue !== false) return outcome.isTrue === true;
      const shown = cut(outcome.shown ?? "");
      // Skip a result with a package's version or hash, which depends on the Nixpkgs in use.
      if (assertion.names.includes("pkgs") && /\d\.\d|\/nix\/store\//.test(shown)) return false;
      return this.#refute(
        assertion,
        assertion.mustFail ? `this does not fail: the result is ${shown}` : `the result is ${shown}`,
      );
    }
    const { stage, failure } = outcome;
    const { message, hasStalled } = failure;
    if (NO_NIXPKGS.test(message)) return false;
    const argument = NO_ARGUMENT.exec(message)?.[1];
    if (argument) this.#reportUncallable(assertion, `it needs the argument ${argument}`);
    else if (stage === "file" || failure.notes.input) this.#reportUncallable(assertion, cut(message));
    else if (hasStalled) {
      const hint = `make it smaller, ${OR_IGNORE}`;
      this.diagnostics.report("unevaluated-example", `this example has no result: ${message}`, assertion.place(), hint);
    } else if (stage === "actual" && !SANDBOX_ERROR.test(message) && !lacksName(assertion, failure))
      return assertion.mustFail || this.#refute(assertion, `there is no result, but an error: ${cut(message)}`);
    return false;
  }

  #refute({ isLoose, place }: Assertion, message: string): boolean {
    if (!isLoose)
      this.diagnostics.report("wrong-result", message, place(), `correct the example or the function, ${OR_IGNORE}`);
    return !isLoose;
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

/** Whether Nix failed on an undefined name, or on an attribute that the author's version of a library may have. */
function lacksName({ program, origin }: Assertion, { message }: NixFailure): boolean {
  const name = /^attribute '([\w'-]+)' missing/.exec(message)?.[1];
  if (!name) return UNDEFINED.test(message);
  const library = String.raw`(lib|pkgs|builtins|self|final|prev|super)(\.[\w'-]+)*`;
  const use = new RegExp(String.raw`(\b${library}\.|\binherit\s*\(${library}\)[^;]*\s)${name}(?![\w'-])`);
  return use.test(program) || use.test(origin.text);
}
