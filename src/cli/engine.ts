import { setFlagsFromString } from "node:v8";

/**
 * V8 is tuned for programs that run for long. In a build of a second or two, most of what its optimiser compiles
 * never pays back and takes the core that our own threads could use, and a young heap that starts small is copied often.
 */
export function tuneEngine(): void {
  // Later versions have other flags, and complain of these.
  if (process.versions.node.startsWith("20."))
    setFlagsFromString("--interrupt-budget=400000 --always-sparkplug --semi-space-growth-factor=16");
}
