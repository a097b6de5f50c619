import { extname } from "node:path";
import type { Format } from "./format.js";

/** What `docbuild export` writes, by the file's extension. Each gives one file, and is loaded on first use. */
export const FORMATS = new Map<string, () => Promise<Format>>([
  [".epub", async () => (await import("./epub/book.js")).epub],
  [".pdf", async () => (await import("./pdf/book.js")).pdf],
  [".md", async () => (await import("./markdown/book.js")).markdownBook],
]);

export const formatOf = (file: string): (() => Promise<Format>) | undefined => FORMATS.get(extname(file).toLowerCase());
