import { join } from "node:path";
import { isRecord } from "../common/collections.js";
import { MANIFEST } from "../common/names.js";
import { compareText } from "../common/strings.js";
import { FatalError } from "../diagnostics/collector.js";
import { jsonIn, laterVersionOf } from "../host/stored-json.js";

const VERSION = 1;

/** The hashes that each file may have and still be docbuild's own. There are two while a build is put in place. */
export type Manifest = Map<string, string[]>;

/** Validates a manifest path, since anyone may have edited the manifest and the files it lists may be deleted. */
const staysInside = (path: string): boolean =>
  path.split(/[\\/]/).every((part) => part !== "" && part !== "." && part !== ".." && part !== ".git");

/** A missing or damaged manifest reads as empty, so that no file is removed. */
export function readManifest(folder: string): Manifest {
  const file = join(folder, MANIFEST);
  const json = jsonIn(file);
  if (!isRecord(json)) return new Map();
  if (laterVersionOf(json, VERSION)) {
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
