import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { FatalError } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import { encodeLike, markedEncoding } from "../host/decode.js";
import { realPath, statOf } from "../host/paths.js";
import { sweep } from "./stage.js";
import { removeEmptyFolders, writing } from "./writing.js";

const TEMPORARY = ".docbuild-file-";

function succeeds(call: () => unknown): boolean {
  try {
    call();
    return true;
  } catch {
    return false;
  }
}

/** The file that writing to a path reaches, even through a link whose target is not there yet. It throws for a loop. */
export function endOfLinks(path: string): string {
  const real = realPath(path);
  if (fs.statSync(real, { throwIfNoEntry: false }) || !succeeds(() => fs.readlinkSync(real))) return real;
  return endOfLinks(resolve(dirname(real), fs.readlinkSync(real)));
}

/**
 * Replaces a file in one step, so that nothing ever sees half of it. A link is followed, and the owner and the mode are
 * kept. Where a new file could not keep the owner or the hard links, the old one is overwritten.
 */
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
    writing(path, () => fs.writeFileSync(stats.isFile() ? 1 : path, content));
    return;
  }
  writing(path, () => {
    const target = endOfLinks(path);
    const temporary = join(dirname(target), `${TEMPORARY}${process.pid}.tmp`);
    fs.mkdirSync(dirname(target), { recursive: true });
    // In a shared folder, such as /tmp, what another user left cannot be removed.
    succeeds(() => sweep(dirname(target), TEMPORARY));
    try {
      // Writing the temporary file also shows that the content fits, before anything is overwritten.
      fs.writeFileSync(temporary, content);
      const isLikeOld = !stats || (copyOwnerAndMode(temporary, stats) && stats.nlink === 1);
      if (isLikeOld || !succeeds(() => fs.accessSync(target, fs.constants.W_OK)))
        return fs.renameSync(temporary, target);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
    fs.writeFileSync(target, content, { flag: "r+" });
    fs.truncateSync(target, Buffer.byteLength(content));
  });
}

/** Gives a file another's mode and owner. Returns whether the system allowed that owner. */
function copyOwnerAndMode(file: string, { uid, gid, mode }: fs.Stats): boolean {
  const own = fs.statSync(file);
  const hasOwner = (own.uid === uid && own.gid === gid) || succeeds(() => fs.chownSync(file, uid, gid));
  fs.chmodSync(file, mode);
  return hasOwner;
}

/** Writes all of some new files, or none if one of them is there already or cannot be written. */
export function createFiles(files: ReadonlyMap<string, string | Buffer>): void {
  const existing = [...files.keys()].filter((file) => succeeds(() => fs.lstatSync(file)));
  if (existing.length > 0) {
    const message = `nothing was written, since this would overwrite ${existing.map(displayPath).join(", ")}`;
    throw new FatalError("file-exists", message, undefined, "choose an empty folder");
  }
  const undoSteps: (() => void)[] = [];
  try {
    for (const [file, content] of files) {
      writing(file, () => {
        const created = fs.mkdirSync(dirname(file), { recursive: true });
        if (created) undoSteps.push(() => removeEmptyFolders(dirname(file), dirname(created)));
        // A file is ours to remove only once we have made it.
        fs.writeFileSync(file, "", { flag: "wx" });
        undoSteps.push(() => fs.rmSync(file, { force: true }));
        fs.writeFileSync(file, content);
      });
    }
  } catch (error) {
    for (const undo of undoSteps.reverse()) undo();
    throw error;
  }
}

/** Adds lines to a text file, after `line` of its own or else at its end. Its encoding and line ends stay. */
export function addLinesTo(file: string, added: string, line = Infinity): void {
  const bytes = writing(file, () => fs.readFileSync(file));
  const text = new TextDecoder(markedEncoding(bytes)).decode(bytes);
  const lines = text.split(/(?<=\n)/);
  const [before, after] = [lines.slice(0, line).join(""), lines.slice(line).join("")];
  const inserted = ((/(^|\n)$/.test(before) ? "" : "\n") + added).replaceAll(
    "\n",
    text.includes("\r\n") ? "\r\n" : "\n",
  );
  writing(file, () => fs.writeFileSync(file, encodeLike(bytes, before + inserted + after)));
}
