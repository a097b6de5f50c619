import { readFileSync } from "node:fs";
import type { Manual } from "../model/manual.js";
import type { OutputFile } from "./output.js";

export const copiedFile = (path: string, source: string): OutputFile => ({
  path,
  copyOf: source,
  render: () => readFileSync(source),
});

/** The files that the source publishes as they are. */
export const attachedFiles = ({ attachments }: Manual): OutputFile[] =>
  attachments.map(({ path, file, text }) =>
    file === undefined ? { path, render: () => text } : copiedFile(path, file),
  );

/** The images and linked files. */
export const mediaFiles = ({ media }: Manual): OutputFile[] => [...media].map(([path, file]) => copiedFile(path, file));
