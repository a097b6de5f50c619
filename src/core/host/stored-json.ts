// The JSON files that docbuild leaves in a site, and that anyone may have edited since.
import { readFileSync } from "node:fs";
import { isRecord } from "../common/collections.js";
import { decode } from "./decode.js";

/** A file's JSON value, or undefined if the file is absent or damaged. */
export function jsonIn(file: string): unknown {
  try {
    return JSON.parse(decode(readFileSync(file)).text);
  } catch {
    return undefined;
  }
}

/** The version that a file says it has, if that is later than the one that this docbuild knows. */
export const laterVersionOf = (json: unknown, known: number): number | undefined =>
  isRecord(json) && typeof json.version === "number" && json.version > known ? json.version : undefined;
