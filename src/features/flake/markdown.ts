import { ticksAround } from "../../core/common/strings.js";

/** Words as Markdown that shows just them. */
export const escaped = (words: string): string =>
  words
    .trim()
    .replace(/\s+/g, " ")
    .replace(/[\\`*_{}[\]<>#&~|$]|^[-+:%(=]|(?<=^\d+)[.)]/g, "\\$&");

export const codeSpan = (words: string): string => ticksAround(words) + words + ticksAround(words);

export const includeBlock = (kind: string, ...lines: string[]): string =>
  [`\`\`\`{=include=} ${kind}`, ...lines, "```"].join("\n");
