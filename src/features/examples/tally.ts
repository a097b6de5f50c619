import { matcherFor } from "../../core/host/globs.js";
import type { Settings } from "../../core/settings/settings.js";

/** How many examples were judged, and how many were not. */
export interface Tally {
  checked: number;
  skipped: number;
}

/** Whether a file's examples count. */
export function testedFiles({ untested, folder }: Settings): (file: string) => boolean {
  const isUntested = matcherFor(untested, folder);
  return (file) => !isUntested(file);
}
