import { entriesOf } from "../../resolve/changes/snapshot.js";
import { printSnapshot, SNAPSHOT } from "../../resolve/changes/stored.js";
import { fileInPieces, type Output } from "../output.js";

/** What `diff` and the next release read of a site. */
export const snapshotFile: Output = (manual, { settings: { release } }) => {
  const pieces = (): Iterable<string> =>
    printSnapshot(manual.snapshot ?? { ...entriesOf(manual, manual.targets.formerAddresses), release, removed: [] });
  return [{ ...fileInPieces(SNAPSHOT, pieces), yields: "loudly" }];
};
