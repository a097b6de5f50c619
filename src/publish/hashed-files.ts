// Both write a file, and return its hash for the manifest.
import { closeSync, openSync, writeFileSync } from "node:fs";
import { hashOf, RunningHash } from "./manifest.js";

export function writeWhole(file: string, bytes: Buffer): string {
  writeFileSync(file, bytes);
  return hashOf(bytes);
}

const CHUNK_LENGTH = 32_000;

export function writePieces(file: string, pieces: Iterable<string>): string {
  const hash = new RunningHash();
  const descriptor = openSync(file, "w");
  let chunk = "";
  const flush = (): void => {
    const bytes = Buffer.from(chunk);
    hash.add(bytes);
    writeFileSync(descriptor, bytes);
    chunk = "";
  };
  try {
    for (const piece of pieces) {
      chunk += piece;
      if (chunk.length > CHUNK_LENGTH) flush();
    }
    flush();
  } finally {
    closeSync(descriptor);
  }
  return hash.result();
}
