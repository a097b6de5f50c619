import type { Output } from "./output.js";

/** The files that the source publishes as they are. */
export const attachedFiles: Output = ({ attachments }) =>
  attachments.map(({ path, bytes }) => ({ path, render: () => bytes }));

/** The images and linked files. */
export const mediaFiles: Output = ({ media }) => [...media].map(([path, bytes]) => ({ path, render: () => bytes }));
