import { rmdirSync } from "node:fs";
import { dirname } from "node:path";
import { errorCode, FatalError, systemReason } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import { isInside } from "../host/paths.js";

/** Runs something that writes, and says plainly why it could not. */
export function writing<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw asWriteFailure(path, error);
  }
}

export function asWriteFailure(path: string, error: unknown): unknown {
  if (error instanceof FatalError || !errorCode(error)) return error;
  const hint = /ENOSPC|EDQUOT|EFBIG/.test(errorCode(error) ?? "")
    ? "free some space, and run this again"
    : "choose a place that you can write to";
  return new FatalError("write-failed", `cannot write ${displayPath(path)}: ${systemReason(error)}`, undefined, hint);
}

/** Removes `folder` and its parents while they are empty, up to but not including `top`. */
export function removeEmptyFolders(folder: string, top: string): void {
  try {
    for (let path = folder; path !== top && isInside(top, path); path = dirname(path)) rmdirSync(path);
  } catch {
    // The folder is not empty, so it stays.
  }
}
