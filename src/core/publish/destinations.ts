import { setImmediate } from "node:timers/promises";
import { FatalError } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import { isInside, realPath } from "../host/paths.js";
import type { Project } from "../settings/project.js";
import type { Settings } from "../settings/settings.js";
import type { OutputFile } from "../site/output.js";
import { Ownership } from "./ownership.js";
import { contentOf, Publisher } from "./publisher.js";
import { replaceFile } from "./single-file.js";

/** The last step of the pipeline: what becomes of the files. */
export type Publish = (files: OutputFile[], project: Project) => Promise<void>;

/** Lets signal handlers run. Node handles signals in its poll phase, which comes between two `setImmediate` calls. */
export async function letSignalsIn(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

/** How often a long build lets signals in. */
const FILES_PER_TURN = 50;

export interface FolderChoices {
  /** Allows the output to be the source folder, as callers of nixos-render-docs may expect. */
  mayBeSourceFolder?: boolean;
  /** Ends the writing, and leaves the folder as it was. */
  signal?: AbortSignal;
}

/** Renders files into a publisher's stage. */
export type StageFiles = (publisher: Publisher, files: OutputFile[]) => Promise<void>;

/** What a feature changes about publishing into the output folder. */
export interface Destination {
  /** Throws if the folder must not be written. Called again once the folder is locked. */
  guard?(output: string): void;
  /** Publishes the site in its own way. */
  publish?(output: string, files: OutputFile[], project: Project, stageFiles: StageFiles): Promise<void>;
}

/** Publishes into the output folder, unless there is an error. An unusable folder is refused before the build. */
export function toFolder(
  settings: Settings,
  { guard, publish }: Destination,
  { mayBeSourceFolder = false, signal }: FolderChoices = {},
): Publish {
  const output = outputOf(settings, mayBeSourceFolder);
  guard?.(output);
  return async (files, project) => {
    if (project.diagnostics.hasErrors) return;
    const stageFiles = stagingFor(project, signal);
    if (publish) return publish(output, files, project, stageFiles);
    const publisher = await Publisher.open(output, project, { succeeds: settings.against });
    try {
      guard?.(output);
      await stageFiles(publisher, files);
      if (!project.diagnostics.hasErrors) publisher.commit();
    } finally {
      publisher.close();
    }
  };
}

/** Refuses what `toFolder` would, and writes nothing. */
export function toFolderDryRun(settings: Settings, { guard, publish }: Destination): Publish {
  const output = outputOf(settings, false);
  guard?.(output);
  return async (files, project) => {
    await toNowhere(files, project);
    if (publish) return;
    const ownership = new Ownership(output, project.diagnostics, settings.against);
    for (const file of files) {
      const current = ownership.hashAt(file.path);
      if (!current || ownership.isOwn(file.path, current) || ownership.mayTakeOver(file)) continue;
      if (current !== (await contentOf(file)).hash()) ownership.giveWay(file);
    }
  };
}

export function stagingFor({ onProgress }: Project, signal?: AbortSignal): StageFiles {
  return async (publisher, files) => {
    for (const [index, file] of files.entries()) {
      onProgress?.(`writing files: ${index + 1} of ${files.length}`);
      await publisher.add(file);
      if (index % FILES_PER_TURN === 0 || index === files.length - 1) await letSignalsIn();
      if (signal?.aborted) throw new FatalError("write-failed", "interrupted");
    }
  };
}

/** Writes an output's single file to `path`, unless there is an error. */
export const toFile =
  (path: string): Publish =>
  async ([file], { diagnostics, files }) => {
    if (!file || diagnostics.hasErrors) return;
    const content = await file.render();
    // Rendering may find faults too.
    if (!diagnostics.hasErrors) replaceFile(path, content, files.opened);
  };

/** Writes nothing, for a check. Pages are rendered only for rehype plugins, since nothing else finds faults then. */
export const toNowhere: Publish = async (files, { plugins }) => {
  if (plugins.rehype) for (const file of files) if (file.isPage) await file.render();
};

function outputOf({ output, folder, static: staticFolder }: Settings, mayBeSourceFolder: boolean): string {
  if (output === undefined)
    throw new FatalError(
      "invalid-config",
      "there is no output folder",
      undefined,
      'give -o DIR, or "output" in docbuild.json',
    );
  if (!mayBeSourceFolder && realPath(output) === realPath(folder)) {
    const hint = `choose a folder of its own, such as -o ${displayPath(`${folder}/site`)}`;
    throw new FatalError(
      "unsafe-output",
      `the output folder ${displayPath(output)} is the source folder`,
      undefined,
      hint,
    );
  }
  if (staticFolder && isInside(realPath(output), realPath(staticFolder))) {
    const message = `the static folder lies in the output folder ${displayPath(output)}`;
    throw new FatalError("unsafe-output", message, undefined, "keep the two apart");
  }
  return output;
}
