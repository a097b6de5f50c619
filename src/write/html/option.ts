import {
  FILE_FIELDS,
  type OptionEntry,
  type OptionValue,
  type SourceFile,
  VALUE_FIELDS,
} from "../../tree/option-entry.js";
import { encodeUrlPart } from "../../tree/url.js";
import { highlighted, listing } from "./code.js";
import type { HtmlContext } from "./context.js";
import { writeHtml } from "./index.js";
import { escapeHtml } from "./markup.js";

/** Writes options as the terms and descriptions of a list. Their frame is a template, which is many times faster than hast. */
export class OptionWriter {
  /** Thousands of options have the default `false`. */
  readonly #values = new Map<string, string>();

  constructor(private readonly context: HtmlContext) {}

  write(entry: OptionEntry): string {
    const { id, name, description, type, isReadOnly } = entry;
    const isClassic = this.context.style === "classic";
    const parts = [
      `<dt id="${escapeHtml(id)}"><a class="term" href="#${encodeUrlPart(id)}"><code class="option">${escapeHtml(name)}</code></a></dt><dd>`,
      writeHtml(description, this.context),
    ];
    const fields: string[] = [];
    const add = (label: string, value: string): number =>
      fields.push(isClassic ? classicField(label, value) : `<dt>${label}</dt><dd>${value}</dd>`);
    if (type || isReadOnly)
      add("Type", escapeHtml(type ?? "") + (isReadOnly ? ' <em class="read-only">(read only)</em>' : ""));
    for (const [label, field] of VALUE_FIELDS) {
      const value = entry[field];
      if (value !== undefined) add(label, this.#value(value));
    }
    for (const [label, field] of FILE_FIELDS) {
      if (entry[field].length > 0) add(label, entry[field].map(sourceFile).join("<br/>"));
    }
    if (fields.length > 0) parts.push(isClassic ? fields.join("") : `<dl class="fields">${fields.join("")}</dl>`);
    parts.push("</dd>\n");
    return parts.join("");
  }

  #value(value: OptionValue): string {
    if (typeof value !== "string") return writeHtml(value, this.context);
    let written = this.#values.get(value);
    if (written === undefined) {
      const { style } = this.context;
      written =
        style === "classic" || value.includes("\n")
          ? listing(value, "nix", style)
          : `<code>${highlighted(value, "nix")}</code>`;
      this.#values.set(value, written);
    }
    return written;
  }
}

function classicField(label: string, value: string): string {
  const isBlock = /^<(pre|p|ul|ol|div|dl|blockquote|h\d|hr)\b/.test(value);
  return isBlock ? `<p><em>${label}:</em></p>${value}` : `<p><em>${label}:</em> ${value}</p>`;
}

function sourceFile({ name, url }: SourceFile): string {
  const shown = `<code class="filename">${escapeHtml(name)}</code>`;
  return url ? `<a href="${escapeHtml(url)}">${shown}</a>` : shown;
}
