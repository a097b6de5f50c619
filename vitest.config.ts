import { defineConfig } from "vitest/config";

// The time limits only end a test that hangs. Speed is the benchmark's business.
export default defineConfig({ test: { include: ["test/**/*.test.ts"], testTimeout: 90_000, hookTimeout: 90_000 } });
