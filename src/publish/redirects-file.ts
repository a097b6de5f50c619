import { readFileSync } from "node:fs";
import { statOf } from "../host/paths.js";
import { replaceFile } from "./single-file.js";

/** Writes a redirects file back as it was saved: with the same encoding, byte order mark and line ends. */
export function saveRedirects(file: string, text: string): void {
  const before = statOf(file) ? readFileSync(file) : Buffer.alloc(0);
  const mark = before.subarray(0, 3).toString("hex");
  const isUtf16 = /^(fffe|feff)/.test(mark);
  const content =
    (isUtf16 || mark === "efbbbf" ? "\ufeff" : "") + (before.includes("\r") ? text.replaceAll("\n", "\r\n") : text);
  const bytes = Buffer.from(content, isUtf16 ? "utf16le" : "utf8");
  replaceFile(file, mark.startsWith("feff") ? bytes.swap16() : bytes);
}
