import { closeSync, openSync, readSync } from "node:fs";

/** Reads a file of any size. Each chunk is overwritten by the next. */
export function* chunksOf(file: string): Iterable<Buffer> {
  const buffer = Buffer.allocUnsafe(2 ** 16);
  const descriptor = openSync(file, "r");
  try {
    for (let length = readSync(descriptor, buffer); length > 0; length = readSync(descriptor, buffer))
      yield buffer.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}
