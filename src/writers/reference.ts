import { inert } from "../core/common/strings.js";
import { optionsOf } from "../core/model/book.js";
import type { Manual } from "../core/model/manual.js";
import type { Option } from "../core/model/option.js";
import { idFromName } from "../core/model/option-id.js";
import type { Output } from "../core/site/output.js";
import { writeAsciidocOption } from "./asciidoc/options.js";
import { type ManFrame, writeManOption } from "./man/options.js";
import { writeMarkdownOption } from "./markdown/options.js";
import type { AdmonitionStyle } from "./markdown/to-mdast.js";

export type ReferenceFormat =
  | { name: "man"; frame: ManFrame }
  /** Headings get `{#id}` if there is an `anchorPrefix`. */
  | { name: "markdown"; anchorPrefix?: string; admonitionStyle: AdmonitionStyle }
  | { name: "asciidoc" | "json" };

/** A manual's options as one document. */
export const reference =
  (format: ReferenceFormat): Output =>
  (manual) => [{ path: `options.${format.name}`, render: () => writeReference(manual, format) }];

export function writeReference(manual: Manual, format: ReferenceFormat): string {
  const options = optionsOf(manual);
  const { resolution } = manual;
  switch (format.name) {
    case "man": {
      const { header, footer } = format.frame;
      const parts = [header.trimEnd(), ...options.map((option) => writeManOption(option, manual)), footer.trimEnd()];
      return `${parts.filter(Boolean).join("\n")}\n`;
    }
    case "json": {
      const escaped = (mark: string): string => `\\u00${mark.charCodeAt(0).toString(16)}`;
      const fields = Object.fromEntries(options.map(({ name, fields }) => [name, fields]));
      return `${JSON.stringify(fields, null, 2).replace(/[\x7f-\x9f]/g, escaped)}\n`;
    }
    case "asciidoc":
      return options.map((option) => inert(writeAsciidocOption(option, resolution))).join("\n");
    case "markdown": {
      const { anchorPrefix, admonitionStyle } = format;
      // Anchors are made from `loc`, so unlike the site's ids they do not encode the quotes in a name.
      const anchorOf = ({ loc }: Option): string | undefined =>
        anchorPrefix === undefined ? undefined : anchorPrefix + idFromName(loc.join("."));
      return options
        .map((option) => inert(writeMarkdownOption(option, anchorOf(option), admonitionStyle, resolution)))
        .join("\n");
    }
  }
}
