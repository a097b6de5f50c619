import { setImmediate } from "node:timers/promises";
import type { Settings } from "./config/settings.js";
import { FatalError } from "./diagnostics/collector.js";
import { displayPath } from "./diagnostics/origin.js";
import { type Job, runPipeline, type Totals } from "./pipeline.js";
import { Publisher } from "./publish/publisher.js";
import type { Inputs } from "./read/inputs.js";
import { isInside, realPath } from "./read/paths.js";
import type { SiteFile } from "./site/look.js";

/** How often a long build lets signals and its threads' results in. */
const FILES_PER_TURN = 50;

export interface BuildJob extends Omit<Job, "onFile"> {
  /** nixos-render-docs's callers may write beside their sources. */
  mayShareFolder?: boolean;
  onFirstWrite?(): void;
}

function outputOf({ output, folder, static: staticFolder }: Settings, mayShareFolder = false): string {
  if (output === undefined)
    throw new FatalError(
      "invalid-config",
      "there is no output folder",
      undefined,
      'give -o DIR, or "output" in docbuild.json',
    );
  if (!mayShareFolder && realPath(output) === realPath(folder)) {
    const hint = `choose a folder of its own, such as -o ${displayPath(`${folder}/site`)}`;
    throw new FatalError(
      "unsafe-output",
      `the output folder ${displayPath(output)} is the source folder`,
      undefined,
      hint,
    );
  }
  if (staticFolder && isInside(realPath(output), realPath(staticFolder))) {
    throw new FatalError(
      "unsafe-output",
      `the static folder lies in the output folder ${displayPath(output)}`,
      undefined,
      "keep the two apart",
    );
  }
  return output;
}

/** Runs the pipeline, and publishes its files unless there is an error. */
export async function buildSite(settings: Settings, inputs: Inputs, job: BuildJob): Promise<Totals | undefined> {
  const output = outputOf(settings, job.mayShareFolder);
  const { diagnostics } = inputs;
  let publisher: Publisher | undefined;
  let count = 0;
  const onFile = async (file: SiteFile): Promise<void> => {
    if (diagnostics.hasErrors) return;
    if (!publisher) job.onFirstWrite?.();
    publisher ??= await Publisher.open(output, settings, inputs);
    publisher.add(file);
    if (++count % FILES_PER_TURN === 0) await setImmediate();
  };
  try {
    const totals = await runPipeline(settings, inputs, { ...job, onFile });
    if (!diagnostics.hasErrors) publisher?.commit();
    return totals;
  } finally {
    publisher?.close();
  }
}
