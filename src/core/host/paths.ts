import { readdirSync, readlinkSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

/** Whether `path` is `folder` or lies below it. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The first folder that passes a test, from this one upwards. */
export function nearestFolder(folder: string, isWanted: (folder: string) => boolean): string | undefined {
  if (isWanted(folder)) return folder;
  return dirname(folder) === folder ? undefined : nearestFolder(dirname(folder), isWanted);
}

/** The path with symbolic links resolved, as far as it exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A symbolic link's target, or undefined if the path is no link. */
export function linkTargetOf(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Resolves a path written in `file`. It accepts either kind of slash, and composed or decomposed accents. */
export function resolveFrom(file: string, written: string): string {
  const spellings = /[^ -~]/.test(written) ? [written, written.normalize("NFC"), written.normalize("NFD")] : [written];
  const paths = spellings.map((spelling) => resolve(dirname(file), spelling.replaceAll("\\", "/")));
  return (paths.length > 1 && paths.find((path) => statOf(path))) || (paths[0] as string);
}

/** The relative path from a folder to a file, with forward slashes on every system. */
export const wayTo = (folder: string, file: string): string => relative(folder, file).replaceAll(sep, "/");

export const hasEntry = (folder: string, name: string): boolean => statOf(join(folder, name)) !== undefined;

/** The nearest folder at or above this one that has `.git`. */
export const repositoryAround = (start: string): string | undefined =>
  nearestFolder(start, (folder) => hasEntry(folder, ".git"));

/** The nearest folder at or above this one that has a flake. The search ends at the top of the repository, or at `top`. */
export function flakeAround(
  start: string,
  top?: string,
  hasFlake = (folder: string): boolean => hasEntry(folder, "flake.nix"),
): string | undefined {
  const found = nearestFolder(start, (folder) => hasFlake(folder) || folder === top || hasEntry(folder, ".git"));
  return found && hasFlake(found) ? found : undefined;
}
