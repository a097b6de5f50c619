import { FILE_FIELDS, type OptionEntry, VALUE_FIELDS } from "../../tree/option-entry.js";
import { writeMarkdown } from "./index.js";
import { escapeInLine } from "./ordinary.js";
import type { AdmonitionStyle } from "./to-mdast.js";

const OPTION_LEVEL = 2;

const escaped = (text: string): string => escapeInLine(text.includes("\n") ? text.replace(/\s*\n\s*/g, " ") : text);

function listing(code: string): string {
  let fence = "```";
  while (code.includes(fence)) fence += "`";
  return `${fence}nix\n${code}\n${fence}`;
}

export function writeMarkdownEntry(entry: OptionEntry, anchor: string | undefined, style: AdmonitionStyle): string {
  const { name, description, type, isReadOnly } = entry;
  const blocks = [
    `## ${escaped(name)}${anchor ? ` {#${anchor}}` : ""}`,
    writeMarkdown(description, style, OPTION_LEVEL),
  ];
  if (type || isReadOnly) blocks.push(`*Type:* ${escaped(type ?? "")}${isReadOnly ? " *(read only)*" : ""}`);
  for (const [label, field] of VALUE_FIELDS) {
    const value = entry[field];
    if (value !== undefined)
      blocks.push(
        `*${label}:*`,
        typeof value === "string" ? listing(value) : writeMarkdown(value, style, OPTION_LEVEL),
      );
  }
  for (const [label, field] of FILE_FIELDS) {
    const items = entry[field].map(({ name, url }) => {
      const destination = url?.replace(/[\s<>]/g, encodeURIComponent).replace(/[\\()]/g, "\\$&");
      return destination
        ? `- [${escaped(name)}](${destination})`
        : `- ${escaped(name).replace(/^(\d*)([-+.)>])/, "$1\\$2")}`;
    });
    if (items.length > 0) blocks.push(`*${label}:*`, items.join("\n"));
  }
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
