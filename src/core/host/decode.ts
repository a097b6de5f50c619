import type { Fault } from "../diagnostics/collector.js";

export interface Decoded {
  /** The text without a byte order mark, and with `\n` for every line end. */
  text: string;
  fault?: Fault;
}

const BYTE_ORDER_MARKS = [
  ["UTF-8", "efbbbf"],
  ["UTF-16LE", "fffe"],
  ["UTF-16BE", "feff"],
] as const;

/** The encoding that a file's byte order mark stands for, if it has one. */
export const markedEncoding = (bytes: Buffer): (typeof BYTE_ORDER_MARKS)[number][0] | undefined =>
  BYTE_ORDER_MARKS.find(([, mark]) => bytes.toString("hex", 0, 3).startsWith(mark))?.[0];

/** A text in the encoding of a file that is written back, with a byte order mark if that had one. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const encoding = markedEncoding(original);
  const bytes = Buffer.from(encoding ? `\ufeff${text}` : text, encoding?.startsWith("UTF-16") ? "utf16le" : "utf8");
  return encoding === "UTF-16BE" ? bytes.swap16() : bytes;
}

/** Reads bytes as text. A byte order mark overrules the declared encoding. */
export function decode(bytes: Buffer, declared = "UTF-8"): Decoded {
  const encoding = markedEncoding(bytes) ?? declared;
  let text: string;
  try {
    text = textOf(bytes, encoding, true);
  } catch (error) {
    if (error instanceof RangeError)
      return refusal(
        textOf(bytes),
        0,
        `the encoding "${encoding}" is unknown`,
        "save the file as UTF-8, and declare that",
      );
    text = textOf(bytes, encoding);
    const cause = encoding === "UTF-8" ? "in Latin-1 or a Windows code page" : "cut short or in another encoding";
    const hint = `save the file as UTF-8; it may be ${cause} now`;
    if (!text.includes("\0")) return refusal(text, text.indexOf("\ufffd"), `these bytes are not ${encoding}`, hint);
  }
  // UTF-16 without a mark can be valid UTF-8, so zero bytes are an error too.
  const zero = text.indexOf("\0");
  if (zero < 0) return { text };
  const message = "this file has zero bytes: it may be UTF-16 without a byte order mark, UTF-32 or compressed";
  return refusal(text.replaceAll("\0", ""), zero, message, "save the file as plain UTF-8");
}

function textOf(bytes: Buffer, encoding = "UTF-8", fatal = false): string {
  const decoder = new TextDecoder(encoding, { fatal });
  // Some releases of Node read Windows-1252 as Latin-1, unless they stream.
  const text = decoder.decode(bytes, { stream: decoder.encoding === "windows-1252" });
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

const refusal = (text: string, offset: number, message: string, hint: string): Decoded => ({
  text,
  fault: { code: "invalid-encoding", message, at: { offset, length: 1 }, hint },
});
