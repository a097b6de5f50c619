import { extname } from "node:path";

const TYPES = new Map<string, string>(
  Object.entries({
    "text/html; charset=utf-8": "html htm",
    "application/xhtml+xml; charset=utf-8": "xhtml",
    "text/css; charset=utf-8": "css",
    "text/javascript; charset=utf-8": "js mjs",
    "text/plain; charset=utf-8": "txt md nix sh",
    "application/json": "json map",
    "application/xml": "xml",
    "application/pdf": "pdf",
    "application/wasm": "wasm",
    "image/svg+xml": "svg",
    "image/png": "png",
    "image/jpeg": "jpg jpeg",
    "image/gif": "gif",
    "image/webp": "webp",
    "image/avif": "avif",
    "image/x-icon": "ico",
    "font/woff": "woff",
    "font/woff2": "woff2",
    "font/ttf": "ttf",
    "font/otf": "otf",
    "video/mp4": "mp4",
    "video/webm": "webm",
  }).flatMap(([type, endings]) => endings.split(" ").map((ending) => [`.${ending}`, type] as const)),
);

export const contentTypeOf = (path: string): string =>
  TYPES.get(extname(path).toLowerCase()) ?? "application/octet-stream";
