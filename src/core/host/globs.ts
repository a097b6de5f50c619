import picomatch from "picomatch";
import { wayTo } from "./paths.js";

/** Whether a file matches any of the patterns. Each starts at `folder`, and one for a folder covers all in it. */
export function matcherFor(patterns: readonly string[], folder: string): (file: string) => boolean {
  if (patterns.length === 0) return () => false;
  const withContents = patterns.filter(Boolean).flatMap((pattern) => [pattern, `${pattern.replace(/\/$/, "")}/**`]);
  const matches = picomatch(withContents, { dot: true });
  return (file) => matches(wayTo(folder, file));
}
