import type { Settings } from "../../config/settings.js";
import { fillUrl } from "../../read/source-links.js";
import { type Block, type Inline, inlineCode, paragraph, type Range, text } from "../../tree/nodes.js";
import { idFromName } from "../../tree/option-id.js";
import { addSection, type Section } from "../model.js";

export const functionId = (name: string): string => `function-library-${idFromName(name.replaceAll("'", "-prime"))}`;

export const libraryId = (group: string): string => `sec-functions-library-${group}`;

export interface FunctionEntry {
  id: string;
  name: string;
  description: Block[];
  at?: Range;
  definition?: { path: string; line?: number; urlTemplate?: string };
  aliases?: string[];
  implementation?: string;
}

/** Adds a function: its description, where it is defined, its other names, and its implementation. */
export function addFunction(library: Section, entry: FunctionEntry, settings: Settings): Section {
  const { id, name, at, definition, aliases = [], implementation } = entry;
  const section = addSection(library, { kind: "function", id, title: [inlineCode(name)], at, aliases });
  section.content = [...entry.description];
  if (definition) {
    const { path, line, urlTemplate } = definition;
    const shown = inlineCode(line ? `${path}:${line}` : path);
    const url = urlTemplate && fillUrl(urlTemplate, path, settings) + (line ? `#L${line}` : "");
    section.content.push(
      paragraph(text("Defined in "), url ? { type: "link", url, children: [shown] } : shown, text(".")),
    );
  }
  if (aliases.length > 0) {
    const names = aliases.flatMap((alias, index): Inline[] => [
      text(index === 0 ? "Also known as " : ", "),
      inlineCode(alias),
    ]);
    section.content.push({ type: "paragraph", children: [...names, text(".")] });
  }
  if (implementation) {
    const code: Block = { type: "code", lang: "nix", value: implementation };
    section.content.push({ type: "div", look: "folded", caption: [text("Implementation")], children: [code] });
  }
  return section;
}
