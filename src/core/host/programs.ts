import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { onExit } from "signal-exit";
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

/** Calls `end` to stop a child process when docbuild exits, even by a signal. Returns a function that cancels this. */
export const endWithProcess = (end: () => void, onInterrupt?: () => void): (() => void) =>
  onExit((_code, signal) => {
    end();
    if (signal) onInterrupt?.();
  });
