import type { Output } from "./output.js";

/** The images and linked files. */
export const mediaFiles: Output = ({ media }) => [...media].map(([path, bytes]) => ({ path, render: () => bytes }));
