import type { Output } from "../output.js";

export const epub: Output = () => [];
