import { blocksOfProse, FILE_FIELDS, type Option, type Prose, VALUE_FIELDS } from "../../core/model/option.js";
import type { Resolution } from "../../core/model/resolution.js";
import { AsciidocWriter, escapeAsciidoc, linkMacro, listingBlock } from "./writer.js";

export function writeAsciidocOption(option: Option, resolution: Resolution): string {
  const { name, description, type, isReadOnly } = option;
  const { words } = resolution;
  const written = (prose: Prose | undefined): string => new AsciidocWriter(resolution).blocks(blocksOfProse(prose));
  const blocks = [`== ${escapeAsciidoc(name)}`, written(description)];
  if (type || isReadOnly)
    blocks.push(`__${words.type}:__ ${escapeAsciidoc(type ?? "")}${isReadOnly ? ` __${words.readOnly}__` : ""}`);
  for (const field of VALUE_FIELDS) {
    const value = option[field];
    if (value !== undefined)
      blocks.push(`__${words[field]}:__`, typeof value === "string" ? listingBlock(value, "nix") : written(value));
  }
  if (option.formerNames) blocks.push(`__${words.formerNames}:__ ${escapeAsciidoc(option.formerNames.join(", "))}`);
  for (const field of FILE_FIELDS) {
    const items = option[field].map(
      ({ name, url }) => `* {empty}${url ? linkMacro(url, escapeAsciidoc(name)) : escapeAsciidoc(name)}`,
    );
    if (items.length > 0) blocks.push(`__${words[field]}:__`, items.join("\n"));
  }
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
