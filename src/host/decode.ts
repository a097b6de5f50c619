import { isAscii, isUtf8 } from "node:buffer";
import type { Fault } from "../diagnostics/collector.js";

export interface Decoded {
  /** Without a byte order mark, and with `\n` for every line end. */
  text: string;
  fault?: Fault;
}

/** Reads text as editors really save it: UTF-8 or UTF-16, with any line ends. */
export function decode(bytes: Buffer): Decoded {
  const utf16 = utf16Variant(bytes);
  const raw = utf16 ? new TextDecoder(utf16).decode(bytes) : bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  const unmarked = raw.startsWith("\ufeff") ? raw.slice(1) : raw;
  const text = unmarked.includes("\r") ? unmarked.replace(/\r\n?/g, "\n") : unmarked;
  if (utf16 || isUtf8(bytes)) return { text };
  const fault: Fault = {
    code: "invalid-encoding",
    message: "these bytes are not UTF-8",
    at: { offset: text.indexOf("\ufffd"), length: 1 },
    hint: "save the file as UTF-8; it may be in Latin-1 or a Windows code page now",
  };
  return { text, fault };
}

function utf16Variant([a, b, c, d]: Buffer): "utf-16le" | "utf-16be" | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return "utf-16be";
  return undefined;
}
