import type { Settings } from "../../config/settings.js";
import { matcherFor } from "../../host/globs.js";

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
