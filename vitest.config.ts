import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    // A worker often waits for a browser, a server or Nix, so one more than there are cores keeps them busy.
    maxWorkers: availableParallelism() + 1,
    // A worker loads the sources once, for all of its files.
    isolate: false,
    // The time limits only end a test that hangs. Speed is the benchmark's business.
    testTimeout: 90_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
