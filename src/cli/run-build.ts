import { type FolderChoices, letSignalsIn, type Publish, toFolder } from "../core/publish/destinations.js";
import type { Context } from "../feature.js";
import { destinationOf, type Job, runPipeline, type Totals } from "../pipeline.js";
import { say, showProgress } from "./terminal.js";

/** Builds with progress on a terminal. Ctrl+C ends it at its next file, so that it leaves no half-written ones behind. */
export async function runBuild(
  project: Context,
  job: Omit<Job, "publish"> = {},
  choices?: FolderChoices,
): Promise<Totals | undefined> {
  const interruption = new AbortController();
  const { signal } = interruption;
  const write = toFolder(project.settings, await destinationOf(project), { ...choices, signal });
  // Until something is written, there is nothing to clean up, and a signal may end the process at once.
  const publish: Publish = async (...args) => {
    const interrupt = (received: NodeJS.Signals): void => interruption.abort(received);
    process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
    try {
      await write(...args);
    } finally {
      await letSignalsIn();
      process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
      if (signal.aborted) {
        say("Interrupted.\n");
        process.kill(process.pid, signal.reason);
      }
    }
  };
  return runPipeline(
    { ...project, onProgress: project.settings.quiet ? undefined : showProgress },
    { ...job, publish },
  );
}
