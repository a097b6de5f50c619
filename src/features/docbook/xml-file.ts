import { isAscii, isUtf8 } from "node:buffer";
import type { Diagnostics } from "../../core/diagnostics/collector.js";
import { FileOrigin, type Request } from "../../core/diagnostics/origin.js";
import { type Decoded, decode } from "../../core/host/decode.js";
import type { Files } from "../../core/host/files.js";

const DECLARATION = /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"']+)["']/;

/** Reads a file in the encoding that its XML declaration names, or that an include gives for it. */
export function readDeclared(
  file: string,
  sources: Files,
  diagnostics: Diagnostics,
  request?: Request,
  encoding?: string,
): FileOrigin | undefined {
  const bytes = sources.bytes(file, request);
  if (!bytes) return undefined;
  const declared = encoding ?? DECLARATION.exec(bytes.toString("latin1", 0, 200))?.[1];
  // Editors save a file as UTF-8 and leave its declaration, and no other text is valid UTF-8 by chance.
  const isUnicode = !declared || /^utf/i.test(declared) || (isUtf8(bytes) && !isAscii(bytes));
  const { text, fault } = isUnicode ? decode(bytes) : decodeAs(declared, bytes);
  const origin = new FileOrigin(file, text);
  if (fault) diagnostics.reportFaults([fault], origin);
  return origin;
}

function decodeAs(encoding: string, bytes: Buffer): Decoded {
  try {
    // Some releases of Node read Windows-1252 as Latin-1, unless they stream.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decode(Buffer.from(decoder.decode(bytes, { stream: true }) + decoder.decode()));
  } catch {
    const { text } = decode(bytes);
    if (isAscii(bytes)) return { text };
    const message = `this file cannot be read as "${encoding}", which is given as its encoding`;
    const hint = 'save it as UTF-8, and say encoding="UTF-8"';
    return { text, fault: { code: "invalid-encoding", message, at: { offset: 0, length: 1 }, hint } };
  }
}
