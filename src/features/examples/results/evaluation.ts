// Evaluates the assertions of examples with nix/reader/examples.nix.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { isRecord } from "../../../core/common/collections.js";
import { packageFile } from "../../../core/host/package-files.js";
import { hasEntry, nearestFolder, realPath } from "../../../core/host/paths.js";
import type { Project } from "../../../core/settings/project.js";
import type { NixFailure } from "../../../nix/eval/failure.js";
import { nixSeconds } from "../../../nix/eval/nixpkgs.js";
import { NixSession, nixData } from "../../../nix/eval/session.js";
import type { LibraryValue } from "../../functions/index.js";
import type { Assertion } from "./assertions.js";

/** What Nix works on, in this order: calling the file, the written result, and the expression. */
type Stage = "file" | "expected" | "actual";

/** `isTrue` is null if the two values cannot be compared. `shown` is the actual result of an assertion that failed. */
export type ExampleOutcome = { isTrue: boolean | null; shown?: string } | { stage: Stage; failure: NixFailure };

/** Evaluates the assertions in one Nix session, and returns their outcomes in the same order. */
export async function evaluateAssertions(
  assertions: Assertion[],
  nixpkgs: string | undefined,
  project: Project,
): Promise<ExampleOutcome[]> {
  const scratch = realPath(mkdtempSync(join(tmpdir(), "docbuild-examples-")));
  const reader = packageFile("nix");
  const outcomes: ExampleOutcome[] = [];
  let stage: Stage = "file";
  const readable = [...projectFolders(assertions, project), ...(nixpkgs ? [nixpkgs] : []), reader, scratch];
  const session = new NixSession({
    definition: `import (/. + ${nixData(join(reader, "examples.nix"))}) (/. + ${nixData(scratch)})`,
    allowedPaths: [
      ...new Set([...readable, ...readable.map((path) => realPath(path))]),
      ...(nixpkgs ? [`nixpkgs=${nixpkgs}`] : []),
    ],
    fetchesInputs: !project.settings.confine && assertions.some(({ library }) => "flake" in library),
    resume: () => outcomes.length,
    expectsFailures: true,
    seconds: nixSeconds(),
    onData(data) {
      if (!isRecord(data) || data.example !== outcomes.length) return;
      stage = (data.stage as Stage | undefined) ?? "file";
      if (data.outcome) outcomes.push(data.outcome as ExampleOutcome);
    },
  });
  try {
    writeRequest(assertions, nixpkgs, scratch);
    while (outcomes.length < assertions.length) {
      stage = "file";
      const failure = await session.ask(outcomes.length);
      const failed = assertions[outcomes.length];
      if (!failed) break;
      const outcome: ExampleOutcome = failure ? { stage, failure } : { isTrue: null };
      outcomes.push(outcome);
      // If the file itself hangs, fail its other examples at once, since each would hang again.
      const isFileLost = stage === "file" && failure?.hasStalled;
      while (isFileLost && assertions[outcomes.length]?.origin === failed.origin) outcomes.push(outcome);
    }
  } finally {
    session.close();
    rmSync(scratch, { recursive: true, force: true });
  }
  return outcomes;
}

/**
 * The folders that examples may read: the repository or flake around the manual and each Nix file, or else their own
 * folders.
 */
function projectFolders(assertions: Assertion[], { settings }: Project): string[] {
  if (settings.confine) return [settings.confine];
  const isTop = (folder: string): boolean => hasEntry(folder, ".git") || hasEntry(folder, "flake.nix");
  // Never choose `/`, which would let examples read every file.
  const topOf = (start: string): string | undefined =>
    nearestFolder(start, (folder) => dirname(folder) !== folder && isTop(folder));
  const homes = assertions.map(({ library }) => ("file" in library ? dirname(library.file) : library.flake));
  const folders = new Set([settings.folder, ...homes]);
  return [...folders].map((folder) => topOf(folder) ?? folder);
}

/** Writes the input of examples.nix. Each example gets its own file, so that its syntax cannot affect another. */
function writeRequest(assertions: Assertion[], nixpkgs: string | undefined, scratch: string): void {
  const libraries: Record<string, LibraryValue & { prefix: string[] }> = {};
  const examples = assertions.map(({ library, prefix, path, program, names, mustFail }, index) => {
    const file = "file" in library ? library.file : `${library.flake}#${library.attribute.join(".")}`;
    libraries[file] ??= { ...library, prefix: prefix.split(".") };
    writeFileSync(join(scratch, `${index}.nix`), program);
    return { file, path, names, mustFail };
  });
  writeFileSync(join(scratch, "request.json"), JSON.stringify({ nixpkgs, libraries, examples }));
}
