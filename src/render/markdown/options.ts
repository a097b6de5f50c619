import { blocksOfProse, FILE_FIELDS, type Option, type Prose, VALUE_FIELDS } from "../../model/option.js";
import type { Resolution } from "../../model/resolution.js";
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

export function writeMarkdownOption(
  option: Option,
  anchor: string | undefined,
  style: AdmonitionStyle,
  resolution: Resolution,
): string {
  const { name, description, type, isReadOnly } = option;
  const { words } = resolution;
  const written = (prose: Prose | undefined): string =>
    writeMarkdown(blocksOfProse(prose), style, resolution, OPTION_LEVEL);
  const blocks = [`## ${escaped(name)}${anchor ? ` {#${anchor}}` : ""}`, written(description)];
  if (type || isReadOnly)
    blocks.push(`*${words.type}:* ${escaped(type ?? "")}${isReadOnly ? ` *${words.readOnly}*` : ""}`);
  for (const field of VALUE_FIELDS) {
    const value = option[field];
    if (value !== undefined)
      blocks.push(`*${words[field]}:*`, typeof value === "string" ? listing(value) : written(value));
  }
  if (option.formerNames) blocks.push(`*${words.formerNames}:* ${escaped(option.formerNames.join(", "))}`);
  for (const field of FILE_FIELDS) {
    const items = option[field].map(({ name, url }) => {
      const destination = url?.replace(/[\s<>]/g, encodeURIComponent).replace(/[\\()]/g, "\\$&");
      return destination
        ? `- [${escaped(name)}](${destination})`
        : `- ${escaped(name).replace(/^(\d*)([-+.)>])/, "$1\\$2")}`;
    });
    if (items.length > 0) blocks.push(`*${words[field]}:*`, items.join("\n"));
  }
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
