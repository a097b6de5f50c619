import { test } from "vitest";
import { cleanUpFile, cleanUpWorker } from "./clean-up.js";

// Only a fixture learns of a worker's end.
test
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern.
  .extend("worker", { scope: "worker", auto: true }, ({}, { onCleanup }) => onCleanup(cleanUpWorker))
  .afterAll(cleanUpFile);
