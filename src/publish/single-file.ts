import { chmodSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { FatalError } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import { realPath, statOf } from "../host/paths.js";
import { writing } from "./publisher.js";

/** Replaces a file in one step, so that nothing ever sees half of it. A link is followed, and the mode is kept. */
export function replaceFile(path: string, content: string | Buffer, sources: Iterable<string> = []): void {
  if ([...sources].some((source) => statOf(source)?.isFile() && realPath(source) === realPath(path))) {
    throw new FatalError(
      "unsafe-output",
      `the output ${displayPath(path)} is one of the inputs`,
      undefined,
      "choose another name",
    );
  }
  const stats = statOf(path);
  // A device cannot be renamed over, and standard output may be a log that others write to.
  if (stats && (!stats.isFile() || path === "/dev/stdout")) {
    writing(path, () => writeFileSync(stats.isFile() ? 1 : path, content));
    return;
  }
  const target = realPath(path);
  const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  writing(path, () => {
    mkdirSync(dirname(target), { recursive: true });
    try {
      writeFileSync(temporary, content);
      if (stats) chmodSync(temporary, stats.mode);
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

/** Writes all of some new files, or none if one of them is there already. */
export function createFiles(files: ReadonlyMap<string, string | Buffer>): void {
  const existing = [...files.keys()].filter((file) => statOf(file));
  if (existing.length > 0) {
    const message = `nothing was written, since this would overwrite ${existing.map(displayPath).join(", ")}`;
    throw new FatalError("file-exists", message, undefined, "choose an empty folder");
  }
  for (const [file, content] of files) {
    writing(file, () => {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, content, { flag: "wx" });
    });
  }
}
