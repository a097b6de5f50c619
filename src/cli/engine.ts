import { setFlagsFromString } from "node:v8";

/** V8 is tuned for programs that run for long. A build takes a second or two. */
const FLAGS = [
  // Code is compiled, simply, before its first run and not after a while in the interpreter.
  "--always-sparkplug",
  "--no-lazy-feedback-allocation",
  "--no-regexp-tier-up",
  // What the optimiser inlines it must compile, and that rarely pays back in time.
  "--max-inlined-bytecode-size-cumulative=100",
  // A young heap that starts small is copied often.
  "--semi-space-growth-factor=16",
];

export function tuneEngine(): void {
  // Later versions have other flags, and complain of these.
  if (process.versions.node.startsWith("20.")) setFlagsFromString(FLAGS.join(" "));
}
