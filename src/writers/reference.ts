import { groupBy } from "../core/common/collections.js";
import { inert } from "../core/common/strings.js";
import { type Book, optionsOf } from "../core/model/book.js";
import type { Manual } from "../core/model/manual.js";
import { NameTree } from "../core/model/name-tree.js";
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

/** The options by the names that they were read with. Each removed one goes into the option whose name is nearest. */
function asJson(options: Option[], { lists }: Book): Record<string, unknown> {
  const nameOf = ({ key, fields }: Option): string => (typeof fields.name === "string" ? fields.name : key);
  const tree = new NameTree(options);
  const nearestOption = ({ loc }: Option): Option | undefined => {
    let node = tree;
    for (const part of loc) {
      const next = node.exactly(part);
      if (!next) break;
      node = next;
    }
    return node.all[0];
  };
  const removed = groupBy(
    lists.flatMap(({ list }) => (list.isRetired ? list.options : [])),
    nearestOption,
  );
  const byName = (some: Option[]): Record<string, unknown> =>
    Object.fromEntries(
      some.map((option) => {
        const held = removed.get(option);
        return [nameOf(option), { ...option.fields, defaultDigest: undefined, removedOptions: held && byName(held) }];
      }),
    );
  return byName(options);
}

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
      const fields = asJson(options, manual);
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
