import { assemble } from "./book/assemble.js";
import { readManpageUrls } from "./book/manpages.js";
import type { Settings } from "./config/settings.js";
import type { Inputs } from "./read/inputs.js";
import { EntryReader } from "./read/options/entry.js";
import { settle } from "./site/entries/prepare.js";
import { text } from "./tree/nodes.js";
import { type OptionEntry, proseOf } from "./tree/option-entry.js";
import { idFromName } from "./tree/option-id.js";
import { decodeUrlPart, isScriptUrl } from "./tree/url.js";
import { walk } from "./tree/walk.js";
import { writeAsciidocEntry } from "./write/asciidoc/options.js";
import { type ManFrame, writeManEntry } from "./write/man/options.js";
import { writeMarkdownEntry } from "./write/markdown/options.js";
import type { AdmonitionStyle } from "./write/markdown/to-mdast.js";

export type ReferenceFormat =
  | { name: "man"; frame: ManFrame }
  /** Headings get `{#id}` if there is an `anchorPrefix`. */
  | { name: "markdown"; anchorPrefix?: string; admonitionStyle: AdmonitionStyle }
  | { name: "asciidoc" };

/** An options file as one document. Its links into a manual are left as they are, since no manual is at hand. */
export async function writeReference(
  settings: Settings,
  inputs: Inputs,
  format: ReferenceFormat,
): Promise<string | undefined> {
  const manpageUrls = readManpageUrls(settings.manpageUrls, inputs);
  const file = (await assemble(settings, inputs, { isOptions: true }))?.lists[0]?.list.file;
  if (!file) return undefined;
  const names = new Map(file.options.map(({ id, name }) => [id, name]));
  const reader = new EntryReader(file.hasDocBookDescriptions, settings);
  const written = file.options.map((option) => {
    const entry = reader.read(option);
    if (!settle(entry, manpageUrls)) labelLinks(entry, names);
    if (format.name === "man") return writeManEntry(entry, (id) => names.get(id));
    if (format.name === "asciidoc") return writeAsciidocEntry(entry);
    // These anchors come from `loc`, so unlike ids on the site they have no trace of quotes.
    const anchor =
      format.anchorPrefix === undefined ? undefined : format.anchorPrefix + idFromName(option.loc.join("."));
    return writeMarkdownEntry(entry, anchor, format.admonitionStyle);
  });
  file.places.report(reader.faults, inputs.diagnostics);
  if (format.name !== "man") return written.join("\n");
  return `${[format.frame.header.trimEnd(), ...written, format.frame.footer.trimEnd()].filter(Boolean).join("\n")}\n`;
}

function labelLinks(entry: OptionEntry, names: ReadonlyMap<string, string>): void {
  walk(
    proseOf(entry).flatMap(([, blocks]) => blocks),
    (node) => {
      if (node.type !== "link") return;
      node.isDead = isScriptUrl(node.url);
      if (node.address) node.url = `#${node.address.id}`;
      const target = decodeUrlPart(node.url.replace(/^#/, ""));
      if (node.children.length === 0) node.children = [text(names.get(target) ?? target)];
    },
  );
}
