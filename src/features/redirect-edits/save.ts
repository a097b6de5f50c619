import { accessSync, constants, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { FatalError } from "../../core/diagnostics/collector.js";
import { displayPath, type TextOrigin } from "../../core/diagnostics/origin.js";
import { decode, encodeLike, markedEncoding } from "../../core/host/decode.js";
import { statOf } from "../../core/host/paths.js";
import { endOfLinks, replaceFile } from "../../core/publish/single-file.js";
import { openStage } from "../../core/publish/stage.js";
import { asWriteFailure, writing } from "../../core/publish/writing.js";

/** Does some work on a redirects file while no other command may. Edits are short, so each waits for its turn. */
export async function whileLocked(file: string, work: () => void): Promise<void> {
  const folder = writing(file, () => dirname(endOfLinks(file)));
  writing(file, () => mkdirSync(folder, { recursive: true }));
  const refusal = `another command is editing ${displayPath(file)}`;
  const lock = await openStage(folder, { prefix: ".docbuild-edit-", attempts: 200, refusal }).catch((error) =>
    Promise.reject(asWriteFailure(file, error)),
  );
  try {
    work();
  } finally {
    lock.remove();
  }
}

/**
 * Writes a redirects file back as it was saved: with the same encoding, byte order mark and line ends.
 * The text was made from `read`, so it must not replace anything newer.
 */
export function saveRedirects({ file, text: read }: TextOrigin, text: string): void {
  const stats = statOf(file);
  const before = stats ? writing(file, () => readFileSync(file)) : Buffer.alloc(0);
  const saved = stats && decode(before).text;
  if (saved === text) return;
  if (stats && saved !== read) {
    const message = "this file was changed while the command ran, so nothing was written";
    throw new FatalError("redirect-edit-failed", message, { file }, "run the command again");
  }
  // Replacing another user's read-only file would change its owner.
  if (stats && stats.uid !== process.getuid?.()) writing(file, () => accessSync(file, constants.W_OK));
  const lineEnd = /\r\n?/.exec(new TextDecoder(markedEncoding(before)).decode(before))?.[0] ?? "\n";
  replaceFile(file, encodeLike(before, text.replaceAll("\n", lineEnd)));
}
