import type { Diagnostic } from "./core/diagnostics/diagnostic.js";
import { toFolder } from "./core/publish/destinations.js";
import { FEATURES } from "./features.js";
import type { Options } from "./library/options.js";
import { overviewOf } from "./library/overview.js";
import type { LoadedManual } from "./library/overview-types.js";
import {
  checkOnly,
  destinationOf,
  loadManual,
  type Outcome,
  runPipeline,
  type Totals,
  withProject,
} from "./pipeline.js";

export type { LoadedFunction, LoadedId, LoadedOption, LoadedSection } from "./library/overview-types.js";
export type { Diagnostic, LoadedManual, Options };

/** What `build` and `check` give. No function here prints, exits, or rejects for a fault in the manual. */
export interface Result {
  /** Whether there was no error. A build that is not ok has left the output folder as it was. */
  ok: boolean;
  diagnostics: Diagnostic[];
  pages: number;
  options: number;
}

export interface LoadResult {
  ok: boolean;
  diagnostics: Diagnostic[];
  /** Absent if the source could not be read at all. */
  manual?: LoadedManual;
}

/** Builds the manual at `source` into `options.output`, as `docbuild build` does. */
export async function build(source: string, options: Options = {}): Promise<Result> {
  return resultOf(
    await withProject(FEATURES, source, options, async (context) =>
      runPipeline(context, { publish: toFolder(context.settings, await destinationOf(context)) }),
    ),
  );
}

/** Reports all that a build would, and writes nothing. */
export async function check(source: string, options: Options = {}): Promise<Result> {
  return resultOf(
    await withProject(FEATURES, source, options, async (context) =>
      runPipeline(context, { publish: await checkOnly(context) }),
    ),
  );
}

/** Reads and resolves a manual, and gives its outline, ids, options and functions. */
export async function load(source: string, options: Options = {}): Promise<LoadResult> {
  const { value: manual, diagnostics } = await withProject(FEATURES, source, options, async (project) => {
    const loaded = await loadManual(project);
    return loaded && overviewOf(loaded);
  });
  return { ok: !diagnostics.hasErrors, diagnostics: diagnostics.all(), manual };
}

function resultOf({ value, diagnostics }: Outcome<Totals>): Result {
  return {
    ok: !diagnostics.hasErrors,
    diagnostics: diagnostics.all(),
    pages: value?.pages ?? 0,
    options: value?.options ?? 0,
  };
}
