import type { Place } from "../../core/diagnostics/origin.js";
import { matcherFor } from "../../core/host/globs.js";
import type { Settings } from "../../core/settings/settings.js";

/** An example that was not judged. */
export interface Skipped {
  /** The first line of its listing. */
  place: Place;
  /** A few lower-case words that can follow a count, such as "marked ignore". */
  reason: string;
}

/** Returns a test for whether a file's examples are checked, by the `untested` setting. */
export function testedFiles({ untested, folder }: Settings): (file: string) => boolean {
  const isUntested = matcherFor(untested, folder);
  return (file) => !isUntested(file);
}
