import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { statOf } from "./paths.js";

export function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statOf(file)?.isFile() ?? false;
  } catch {
    return false;
  }
}

export const programOnPath = (name: string): string | undefined =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(isProgram);

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Ends another program before docbuild ends, by itself or by a signal. Returns the function that calls this off. */
export function endWithProcess(end: () => void, onInterrupt?: () => void): () => void {
  const release = (): void => {
    process.off("exit", end);
    for (const signal of SIGNALS) process.off(signal, interrupt);
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    end();
    release();
    onInterrupt?.();
    // A listener switches off the signal's own effect.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  process.on("exit", end);
  for (const signal of SIGNALS) process.prependListener(signal, interrupt);
  return release;
}
