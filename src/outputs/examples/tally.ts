import picomatch from "picomatch";
import type { Settings } from "../../config/settings.js";
import { wayTo } from "../../host/paths.js";

/** How many examples were judged, and how many were not. */
export interface Tally {
  checked: number;
  skipped: number;
}

/** Whether a file's examples count. A pattern starts at the source folder, and one for a folder covers all in it. */
export function testedFiles({ untested, folder }: Settings): (file: string) => boolean {
  const patterns = untested.flatMap((pattern) => [pattern, `${pattern.replace(/\/$/, "")}/**`]);
  const isUntested = picomatch(patterns, { dot: true });
  return (file) => !isUntested(wayTo(folder, file));
}
