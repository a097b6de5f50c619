import type { Position } from "unist";
import type { Origin } from "../../core/diagnostics/origin.js";
import { addSection, FUNCTION_PREFIX, type Section } from "../../core/model/book.js";
import { type Block, captionOf, type Inline, inlineCode, paragraph, phrase, text } from "../../core/model/nodes.js";
import { idFromName } from "../../core/model/option-id.js";
import { AS_WRITTEN } from "../../core/model/resolution.js";
import { lineOf } from "../../core/model/text.js";
import type { Exported } from "./model.js";

export const functionId = (name: string): string => FUNCTION_PREFIX + idFromName(name.replaceAll("'", "-prime"));

/** Adds the anchor that nixdoc gives to the `Example:` of an older-style comment, so that links to it keep working. */
export function withExampleId(description: Block[], name: string): Block[] {
  const index = description.findLastIndex(
    (block) => block.type === "heading" && /^Examples?$/.test(lineOf(block.children, AS_WRITTEN)),
  );
  const heading = description[index];
  if (heading?.type !== "heading") return description;
  const anchor: Inline = { type: "span", id: functionId(name).replace("-library-", "-library-example-"), children: [] };
  return description.with(index, { ...heading, children: [anchor, ...heading.children] });
}

export const libraryId = (group: string): string => `sec-functions-library-${group}`;

/** The id of the section for a prefix such as `lib.strings`. */
export const sectionId = (prefix: string): string => libraryId(prefix.split(".").slice(1).join(".") || prefix);

interface DocumentedFunction {
  id: string;
  name: string;
  description: Block[];
  position?: Position;
  definition?: { path: string; line?: number; url?: string };
  /** The text that the description is from. */
  origin: Origin;
  aliases?: string[];
  implementation?: string;
  exported?: Exported;
}

/** Adds a function: its description, where it is defined, its other names, and its implementation. */
export function addFunction(library: Section, documented: DocumentedFunction): void {
  const { id, name, position, description, definition, aliases = [], implementation, exported, origin } = documented;
  const facts: Block[] = [];
  if (definition) {
    const { path, line } = definition;
    const shown = inlineCode(line ? `${path}:${line}` : path);
    const url = definition.url && definition.url + (line ? `#L${line}` : "");
    facts.push(paragraph(phrase("definedIn", url ? { type: "link", url, children: [shown] } : shown)));
  }
  if (aliases.length > 0) {
    const children = aliases.flatMap((alias, index) => [...(index > 0 ? [text(", ")] : []), inlineCode(alias)]);
    facts.push(paragraph({ type: "phrase", name: "alsoKnownAs", children }));
  }
  if (implementation) {
    const code: Block = { type: "code", lang: "nix", value: implementation };
    facts.push({ type: "div", look: "folded", children: [...captionOf([phrase("implementation")]), code] });
  }
  const content = [...description, ...facts];
  const title = [inlineCode(name)];
  addSection(library, { kind: "function", id, title, position, aliases, exported, content, origin });
}
