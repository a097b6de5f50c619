import { snapshotOf } from "../../resolve/changes/snapshot.js";
import { printSnapshot, SNAPSHOT } from "../../resolve/changes/stored.js";
import type { Output } from "../output.js";

/** What `diff` and the next release read of a site. */
export const snapshotFile: Output = (manual, { settings: { release } }) => [
  {
    path: SNAPSHOT,
    yields: "loudly",
    render: () => printSnapshot(manual.snapshot ?? { ...snapshotOf(manual, manual.targets.formerAddresses), release }),
  },
];
