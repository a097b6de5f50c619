import { isUtf8 } from "node:buffer";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { inMiB, LIMITS } from "../common/limits.js";
import { errorCode, type Fault } from "../diagnostics/collector.js";
import { decode } from "./decode.js";

/** By how their files start. */
const OTHER_TOOLS = new Map([
  ["28b52ffd", "zstd"],
  ["fd377a58", "xz"],
  ["425a6839", "bzip2"],
  ["504b0304", "zip"],
]);

/** Undoes gzip or brotli. It goes by the content, since a browser may unpack a download and keep its name, or the reverse. */
export function unpackJson(bytes: Buffer): Buffer | Fault {
  const start = bytes.toString("hex", 0, 4);
  const tool = OTHER_TOOLS.get(start);
  if (tool) return { code: "unreadable-file", message: `this file is packed with ${tool}`, hint: "unpack it first" };
  const isGzip = start.startsWith("1f8b");
  // Brotli has no mark of its own, and may even start with a bracket.
  if (!isGzip && isUtf8(bytes) && !/[^\P{Cc}\s]/u.test(bytes.toString("utf8", 0, 16))) return bytes;
  try {
    const unpacked = (isGzip ? gunzipSync : brotliDecompressSync)(bytes, { maxOutputLength: LIMITS.fileBytes });
    return unpacked.length > 0 ? unpacked : bytes;
  } catch (error) {
    if (errorCode(error) === "ERR_BUFFER_TOO_LARGE") {
      const message = `unpacked, this file has more than ${inMiB(LIMITS.fileBytes)}`;
      return { code: "limit-exceeded", message, hint: "split it into several files" };
    }
    if (!isGzip && decode(bytes.subarray(0, 64)).text.match(/^\s*[[{]\s*["{}\]]/)) return bytes;
    const message = isGzip ? "this gzip file is damaged or cut short" : "this is neither JSON nor a whole brotli file";
    return { code: "invalid-json", message, hint: "download or generate it again" };
  }
}
