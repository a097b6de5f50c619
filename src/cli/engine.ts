import { setFlagsFromString } from "node:v8";

/**
 * V8's optimiser is tuned for programs that run for long. In a build of a second or two, most of what it compiles
 * never pays back, and it takes the core that our own threads could use.
 */
export const tuneEngine = (): void => setFlagsFromString(process.env.IB ?? "--interrupt-budget=500000");
