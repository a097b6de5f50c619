import type { Diagnostics } from "../../core/diagnostics/collector.js";
import { FileOrigin, type Request } from "../../core/diagnostics/origin.js";
import { decode } from "../../core/host/decode.js";
import type { Files } from "../../core/host/files.js";

/** A declaration that can be read as ASCII is not in UTF-16, whatever it says. */
const DECLARATION = /^<\?xml\s[^>]*?\bencoding\s*=\s*["'](?!utf)([^"']+)["']/i;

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
  const { text, fault } = decode(bytes, encoding ?? DECLARATION.exec(bytes.toString("latin1", 0, 200))?.[1]);
  const origin = new FileOrigin(file, text);
  if (fault) diagnostics.reportFaults([fault], origin);
  return origin;
}
