import { fileInPieces, type OutputFile } from "../../../core/site/output.js";
import type { Site } from "../../../core/site/pages/site.js";
import { SNAPSHOT } from "./model.js";
import { entriesOf, namesWithoutEntriesIn } from "./snapshot.js";
import { printSnapshot } from "./stored.js";

/** The site's reference.json, which `docbuild diff` and the next release read. */
export function snapshotFile({ manual, project }: Site): OutputFile {
  const { release } = project.settings;
  const pieces = (): Iterable<string> =>
    printSnapshot(
      manual.data.snapshot ?? { ...entriesOf(manual), release, removed: [], ...namesWithoutEntriesIn(manual) },
    );
  return { ...fileInPieces(SNAPSHOT, pieces), yields: "loudly" };
}
