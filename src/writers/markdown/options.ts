import { codeFence } from "../../core/common/strings.js";
import { blocksOfProse, FILE_FIELDS, type Option, type Prose, VALUE_FIELDS } from "../../core/model/option.js";
import type { Resolution } from "../../core/model/resolution.js";
import { escapeOnOneLine as escaped } from "./ordinary.js";
import type { AdmonitionStyle, Flavour } from "./to-mdast.js";
import { writeMarkdown } from "./write.js";

const OPTION_LEVEL = 2;

export function writeMarkdownOption(
  option: Option,
  anchor: string | undefined,
  style: AdmonitionStyle,
  resolution: Resolution,
): string {
  const title = `## ${escaped(option.name)}${anchor ? ` {#${anchor}}` : ""}`;
  const body = writeOptionBody(option, style, resolution, OPTION_LEVEL);
  return `${title}\n${body && `\n${body}\n`}`;
}

/** Writes an option's description and fields. `level` is the level of the option's heading. */
export function writeOptionBody(option: Option, flavour: Flavour, resolution: Resolution, level: number): string {
  const { description, type, isReadOnly } = option;
  const { words } = resolution;
  const written = (prose: Prose | undefined): string => writeMarkdown(blocksOfProse(prose), flavour, resolution, level);
  const blocks = [written(description)];
  if (type || isReadOnly)
    blocks.push(`*${words.type}:* ${escaped(type ?? "")}${isReadOnly ? ` *${words.readOnly}*` : ""}`);
  for (const field of VALUE_FIELDS) {
    const value = option[field];
    if (value !== undefined)
      blocks.push(`*${words[field]}:*`, typeof value === "string" ? codeFence("nix", value) : written(value));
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
  return blocks.filter(Boolean).join("\n\n");
}
