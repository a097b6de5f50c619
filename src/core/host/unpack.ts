import { extname } from "node:path";

import { inMiB, LIMITS } from "../common/limits.js";
import { errorCode, type Fault } from "../diagnostics/collector.js";

/** Decompresses a file whose extension says gzip or brotli. */
export function unpackJson(bytes: Buffer, path: string): Buffer | Fault {
  const extension = extname(path).toLowerCase();
  if (/^\.(zst|xz|bz2|zip)$/.test(extension))
    return { code: "unreadable-file", message: `docbuild cannot unpack ${extension} files`, hint: "unpack it first" };
  if (extension !== ".gz" && extension !== ".br") return bytes;
  const { brotliDecompressSync, gunzipSync } = process.getBuiltinModule("node:zlib");
  try {
    return (extension === ".gz" ? gunzipSync : brotliDecompressSync)(bytes, { maxOutputLength: LIMITS.fileBytes });
  } catch (error) {
    if (errorCode(error) === "ERR_BUFFER_TOO_LARGE") {
      const message = `unpacked, this file has more than ${inMiB(LIMITS.fileBytes)}`;
      return { code: "limit-exceeded", message, hint: "split it into several files" };
    }
    const hint = `download or generate it again; if it is already unpacked, remove ${extension} from its name`;
    return { code: "invalid-json", message: `this ${extension} file is damaged, cut short or not compressed`, hint };
  }
}
