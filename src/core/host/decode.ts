import { isAscii, isUtf8 } from "node:buffer";
import type { Fault } from "../diagnostics/collector.js";

export interface Decoded {
  /** Without a byte order mark, and with `\n` for every line end. */
  text: string;
  fault?: Fault;
}

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

/** Reads text as editors really save it: UTF-8, UTF-16 or UTF-32, with any line ends. */
export function decode(bytes: Buffer): Decoded {
  const encoding = encodingOf(bytes);
  const raw = textOf(bytes, encoding);
  const unmarked = raw.startsWith("\ufeff") ? raw.slice(1) : raw;
  const text = unmarked.includes("\r") ? unmarked.replace(/\r\n?/g, "\n") : unmarked;
  if (encoding === "utf-8" ? isUtf8(bytes) : !text.includes("\ufffd") || isWhole(bytes, raw, encoding)) return { text };
  const fault: Fault = {
    code: "invalid-encoding",
    message: `these bytes are not ${encoding.slice(0, 6).toUpperCase()}`,
    at: { offset: text.indexOf("\ufffd"), length: 1 },
    hint: `save the file as UTF-8; it may be ${encoding === "utf-8" ? "in Latin-1 or a Windows code page" : "cut short"} now`,
  };
  return { text, fault };
}

/** By a byte order mark, or by where the zeros of the first letters are. */
function encodingOf([a, b, c, d]: Buffer): Encoding {
  if (c === 0 && d === 0 && ((a === 0xff && b === 0xfe) || (a && b === 0))) return "utf-32le";
  if (a === 0 && b === 0 && ((c === 0xfe && d === 0xff) || (c === 0 && d))) return "utf-32be";
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return "utf-16be";
  return "utf-8";
}

function textOf(bytes: Buffer, encoding: Encoding): string {
  if (encoding === "utf-8") return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  if (encoding.startsWith("utf-16")) return new TextDecoder(encoding).decode(bytes);
  const characters = unitsOf(bytes, encoding).map((point) =>
    point > 0x10ffff || (point >= 0xd800 && point < 0xe000) ? "\ufffd" : String.fromCodePoint(point),
  );
  return characters.join("") + (bytes.length % 4 === 0 ? "" : "\ufffd");
}

function unitsOf(bytes: Buffer, encoding: Encoding): number[] {
  const size = encoding.startsWith("utf-16") ? 2 : 4;
  const read = encoding.endsWith("le") ? "readUIntLE" : "readUIntBE";
  return Array.from({ length: Math.floor(bytes.length / size) }, (_, index) => bytes[read](index * size, size));
}

/** Whether each replacement character in the text was written as one. */
const isWhole = (bytes: Buffer, text: string, encoding: Encoding): boolean =>
  unitsOf(bytes, encoding).filter((unit) => unit === 0xfffd).length === text.split("\ufffd").length - 1;
