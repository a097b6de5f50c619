import { readFileSync } from "node:fs";
import type { Output, OutputFile } from "./output.js";

export const copiedFile = (path: string, source: string): OutputFile => ({
  path,
  copyOf: source,
  render: () => readFileSync(source),
});

/** The files that the source publishes as they are. */
export const attachedFiles: Output = ({ attachments }) =>
  attachments.map(({ path, file, text }) =>
    file === undefined ? { path, render: () => text } : copiedFile(path, file),
  );

/** The images and linked files. */
export const mediaFiles: Output = ({ media }) => [...media].map(([path, file]) => copiedFile(path, file));
