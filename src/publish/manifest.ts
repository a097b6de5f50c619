import { hash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isRecord } from "../common/collections.js";
import { MANIFEST } from "../common/names.js";
import { compareText } from "../common/strings.js";
import { FatalError } from "../diagnostics/collector.js";

const VERSION = 1;

/** The hashes that each file may have and still be docbuild's own. There are two while a build is put in place. */
export type Manifest = Map<string, string[]>;

export const hashOf = (bytes: Buffer): string => hash("sha1", bytes, "base64url").slice(0, 16);

/** Anyone may have edited the file, and its paths are about to be deleted. */
const staysInside = (path: string): boolean =>
  !/[\\:]/.test(path) &&
  path.split("/").every((part) => part !== "" && part !== "." && part !== ".." && part !== ".git");

/** Empty if there is none, or if it is damaged: then no file counts as docbuild's own, and none is removed. */
export function readManifest(folder: string): Manifest {
  const file = join(folder, MANIFEST);
  let json: unknown;
  try {
    json = JSON.parse(readFileSync(file, "utf8"));
  } catch {
    return new Map();
  }
  if (!isRecord(json)) return new Map();
  if (typeof json.version === "number" && json.version > VERSION) {
    throw new FatalError(
      "unsafe-output",
      "a later docbuild wrote this site",
      { file },
      "upgrade docbuild, or build into an empty folder",
    );
  }
  const files = Object.entries(isRecord(json.files) ? json.files : {});
  return new Map(
    files.filter(([path]) => staysInside(path)).map(([path, hashes]) => [path, String(hashes).split(" ")]),
  );
}

export function printManifest(manifest: Manifest): string {
  const files = [...manifest].sort(([a], [b]) => compareText(a, b)).map(([path, hashes]) => [path, hashes.join(" ")]);
  return `${JSON.stringify({ version: VERSION, files: Object.fromEntries(files) }, null, 1)}\n`;
}
