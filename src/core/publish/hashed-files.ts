// Writes and reads files for the manifest. Each writer returns the hash of what it wrote.
import { createHash, hash } from "node:crypto";
import { closeSync, openSync, writeFileSync } from "node:fs";
import { chunksOf } from "../host/chunks.js";

const HASH_LENGTH = 16;

export const hashOf = (bytes: Buffer): string => hash("sha1", bytes, "base64url").slice(0, HASH_LENGTH);

export function writeWhole(file: string, bytes: Buffer): string {
  writeFileSync(file, bytes);
  return hashOf(bytes);
}

/** One buffer serves all files, since the collector is slow to free buffers. */
const scratch = Buffer.allocUnsafe(2 ** 18);
const MOST_BYTES_PER_UNIT = 3;

/** Encodes pieces of text. Each chunk is overwritten by the next. */
function* encoded(pieces: Iterable<string>): Iterable<Buffer> {
  let length = 0;
  for (const piece of pieces) {
    const room = MOST_BYTES_PER_UNIT * piece.length;
    if (length > 0 && length + room > scratch.length) {
      yield scratch.subarray(0, length);
      length = 0;
    }
    if (room > scratch.length) yield Buffer.from(piece);
    else length += scratch.write(piece, length);
  }
  yield scratch.subarray(0, length);
}

function writeChunks(file: string, chunks: Iterable<Buffer>): string {
  const descriptor = openSync(file, "w");
  try {
    return hashOfChunks(chunks, (chunk) => writeFileSync(descriptor, chunk));
  } finally {
    closeSync(descriptor);
  }
}

function hashOfChunks(chunks: Iterable<Buffer>, use?: (chunk: Buffer) => void): string {
  const running = createHash("sha1");
  for (const chunk of chunks) {
    running.update(chunk);
    use?.(chunk);
  }
  return running.digest("base64url").slice(0, HASH_LENGTH);
}

export const writePieces = (file: string, pieces: Iterable<string>): string => writeChunks(file, encoded(pieces));

export const writeCopy = (file: string, source: string): string => writeChunks(file, chunksOf(source));

export const hashOfFile = (file: string): string => hashOfChunks(chunksOf(file));

/** A site that is kept in git may be checked out with CRLF, which is no edit of the user's. */
export const hashWithoutCrlf = (file: string): string => hashOfChunks(withoutCrlf(chunksOf(file)));

function* withoutCrlf(chunks: Iterable<Buffer>): Iterable<Buffer> {
  let held = "";
  for (const chunk of chunks) {
    const text = (held + chunk.toString("latin1")).replaceAll("\r\n", "\n");
    held = text.endsWith("\r") ? "\r" : "";
    yield Buffer.from(held ? text.slice(0, -1) : text, "latin1");
  }
  yield Buffer.from(held);
}
