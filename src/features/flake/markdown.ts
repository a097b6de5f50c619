import { collapseSpace } from "../../core/common/strings.js";

/** Words as Markdown that shows just them. */
export const escaped = (words: string): string =>
  collapseSpace(words).replace(/[\\`*_{}[\]<>#&~|$]|^[-+:%(=]|(?<=^\d+)[.)]/g, "\\$&");

export const includeBlock = (kind: string, ...lines: string[]): string =>
  [`\`\`\`{=include=} ${kind}`, ...lines, "```"].join("\n");
