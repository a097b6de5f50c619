import { type BuildJob, buildSite } from "../build.js";
import type { Settings } from "../config/settings.js";
import { FatalError } from "../diagnostics/collector.js";
import type { Totals } from "../pipeline.js";
import type { Inputs } from "../read/inputs.js";
import { say, showProgress } from "./terminal.js";

/** Builds with progress on a terminal. Ctrl+C ends it at its next step, so that it leaves no half-written files behind. */
export async function runBuild(settings: Settings, inputs: Inputs, job: BuildJob): Promise<Totals | undefined> {
  let signal: NodeJS.Signals | undefined;
  const interrupt = (received: NodeJS.Signals): void => {
    signal = received;
  };
  const onProgress = (step: string): void => {
    if (signal) throw new FatalError("write-failed", "interrupted");
    if (!settings.quiet) showProgress(step);
  };
  // Until something is written, there is nothing to clean up, and a signal may end the process at once.
  const onFirstWrite = (): void => {
    process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  };
  try {
    return await buildSite(settings, inputs, { ...job, onProgress, onFirstWrite });
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
    if (signal) {
      say("Interrupted.\n");
      process.kill(process.pid, signal);
    }
  }
}
