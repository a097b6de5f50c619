import { FILE_FIELDS, type OptionEntry, VALUE_FIELDS } from "../../tree/option-entry.js";
import { escapeAsciidoc, linkMacro, listingBlock, writeBlocks } from "./writer.js";

export function writeAsciidocEntry(entry: OptionEntry): string {
  const { name, description, type, isReadOnly } = entry;
  const blocks = [`== ${escapeAsciidoc(name)}`, writeBlocks(description)];
  if (type || isReadOnly) blocks.push(`__Type:__ ${escapeAsciidoc(type ?? "")}${isReadOnly ? " __(read only)__" : ""}`);
  for (const [label, field] of VALUE_FIELDS) {
    const value = entry[field];
    if (value !== undefined)
      blocks.push(`__${label}:__`, typeof value === "string" ? listingBlock(value, "nix") : writeBlocks(value));
  }
  for (const [label, field] of FILE_FIELDS) {
    const items = entry[field].map(
      ({ name, url }) => `* {empty}${url ? linkMacro(url, escapeAsciidoc(name)) : escapeAsciidoc(name)}`,
    );
    if (items.length > 0) blocks.push(`__${label}:__`, items.join("\n"));
  }
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
