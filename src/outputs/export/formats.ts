import { extname } from "node:path";
import type { Output } from "../output.js";

/** What `docbuild export` writes, by the file's extension. Each gives one file, and is loaded on first use. */
export const FORMATS = new Map<string, () => Promise<Output>>([
  [".epub", async () => (await import("../epub/index.js")).epub],
]);

export const formatOf = (file: string): (() => Promise<Output>) | undefined => FORMATS.get(extname(file).toLowerCase());
