// V8 is tuned for programs that run for long on many cores. A build takes a second or two, often on two.

import { readdirSync } from "node:fs";
import { setPriority } from "node:os";
import { setFlagsFromString } from "node:v8";

const FLAGS = [
  "--no-regexp-tier-up",
  // A young heap that starts small is copied often.
  "--semi-space-growth-factor=16",
];

const WITH_TURBOFAN = [
  "--no-baseline-batch-compilation",
  // What the optimiser inlines it must compile, and that rarely pays back in time.
  "--max-inlined-bytecode-size-cumulative=100",
];

/** Code learns the shapes of its objects sooner. Later versions count calls for that, under other flags. */
const ON_NODE_20 = [
  "--interrupt-budget-for-feedback-allocation=100",
  "--interrupt-budget-factor-for-feedback-allocation=2",
  "--no-allocation-site-pretenuring",
];

/** From Node 24 there is a quicker optimiser, Maglev, and the thorough one pays only in a longer run, such as a preview. */
const WITH_MAGLEV = ["--no-turbofan"];
const SHORT_RUN_MS = 5000;

/** A later version may lack one of the flags, and would complain of it. */
const LATEST_KNOWN = 26;

export function setEngineFlags(): void {
  const major = Number.parseInt(process.versions.node, 10);
  if (major > LATEST_KNOWN) return;
  // Node's own modules come as bytecode too, which V8 refuses once a flag has changed. So the largest is loaded first.
  process.getBuiltinModule("node:crypto");
  const own = major >= 24 ? WITH_MAGLEV : [...WITH_TURBOFAN, ...(major === 20 ? ON_NODE_20 : [])];
  setFlagsFromString([...FLAGS, ...own].join(" "));
  if (own === WITH_MAGLEV) setTimeout(() => setFlagsFromString("--turbofan"), SHORT_RUN_MS).unref();
}

const HELPER_NICENESS = 10;

/** V8 optimises on four threads however few cores there are, and they crowd out the one that builds. */
export function preferMainThread(): void {
  try {
    for (const thread of readdirSync("/proc/self/task").map(Number))
      if (thread !== process.pid) setPriority(thread, HELPER_NICENESS);
  } catch {
    // Only Linux has priorities for threads, and a process that is niced already may not raise them.
  }
}
