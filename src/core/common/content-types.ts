import { extname } from "node:path";
import { mimes } from "mrmime";

/** mrmime lacks most of these types, and browsers would download `text/markdown` instead of showing it. */
const OVERRIDES = { md: "text/plain", nix: "text/plain", sh: "text/plain", ico: "image/x-icon" };
const TYPES = new Map(Object.entries({ ...mimes, ...OVERRIDES }));

export function contentTypeOf(path: string): string {
  const type = TYPES.get(extname(path).slice(1).toLowerCase()) ?? "application/octet-stream";
  return /^text\/(?!xml)|xhtml/.test(type) ? `${type}; charset=utf-8` : type;
}
