import { buildSite } from "./build.js";
import type { Options } from "./config/options.js";
import { runPipeline, type Totals } from "./pipeline.js";
import type { Result } from "./result.js";
import { type Outcome, withManual } from "./session.js";
import { THEMED } from "./site/themed/index.js";

export type { Diagnostic } from "./diagnostics/diagnostic.js";
export type { Options, Result };

/** Builds the manual at `source` into `options.output`, as `docbuild build` does. */
export async function build(source: string, options: Options = {}): Promise<Result> {
  return resultOf(
    await withManual(source, options, (settings, inputs) => buildSite(settings, inputs, { look: THEMED })),
  );
}

/** Reports all that a build would, and writes nothing. */
export async function check(source: string, options: Options = {}): Promise<Result> {
  return resultOf(
    await withManual(source, options, (settings, inputs) => runPipeline(settings, inputs, { look: THEMED })),
  );
}

function resultOf({ value, diagnostics }: Outcome<Totals | undefined>): Result {
  return {
    ok: !diagnostics.hasErrors,
    diagnostics: diagnostics.list(),
    pages: value?.pages ?? 0,
    options: value?.options ?? 0,
  };
}
