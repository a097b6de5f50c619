import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    // The default leaves a core free, which is half of a small machine.
    maxWorkers: availableParallelism(),
    // A worker loads the sources once, for all of its files.
    isolate: false,
    // The time limits only end a test that hangs. Speed is the benchmark's business.
    testTimeout: 90_000,
    hookTimeout: 90_000,
  },
});
