import { decodeUrlPart } from "../../core/common/url.js";
import type { Manual } from "../../core/model/manual.js";
import { blocksOfProse, FILE_FIELDS, type Option, VALUE_FIELDS } from "../../core/model/option.js";
import { escapeRoff, hanging, indented, spaced } from "./roff.js";
import { ManWriter } from "./writer.js";

/** Roff for before and after the options. */
export interface ManFrame {
  header: string;
  footer: string;
}

/** No hyphenation and no justification, since both garble names, and a line may break after a slash. */
const TYPESETTING = ".nh\n.ad l\n.if \\n(.g .cflags 4 /";

const oneLine = (text: string): string => escapeRoff(text.replace(/\s+/g, " "));

function opening(name: string, summary: string, source: string, manual: string): string {
  // The date is fixed, so that the same input gives the same bytes.
  return `.TH "${oneLine(name.toUpperCase())}" "5" "1980-01-01" "${oneLine(source)}" "${oneLine(manual)}"\n${TYPESETTING}\n.SH "NAME"\n${oneLine(name)} \\- ${summary}\n`;
}

export const titledFrame = (title: string): ManFrame => ({
  header: `${opening(title, "configuration options", title, "Options Reference")}.SH "OPTIONS"`,
  footer: "",
});

/**
 * The default frame of docbuild-nrd, for `man configuration.nix`. Some callers patch it with sed by counting lines from
 * each heading, so every `.PP` must stay.
 */
export const NIXOS_FRAME: ManFrame = {
  header: `${opening("configuration.nix", "NixOS system configuration specification", "NixOS", "NixOS Reference Pages")}.SH "DESCRIPTION"
.PP
A NixOS system is declared in \\fI/etc/nixos/configuration\\&.nix\\fR, and \\fBnixos\\-rebuild\\fR builds the system that it declares\\&.
.SH "OPTIONS"
.PP
These are the options that \\fIconfiguration\\&.nix\\fR can set\\&.`,
  footer: '.SH "AUTHORS"\n.PP\nEelco Dolstra and the Nixpkgs/NixOS contributors',
};

export function writeManOption(option: Option, { targets, resolution }: Manual): string {
  const { words } = resolution;
  const writer = new ManWriter(resolution);
  const label = (text: string): string => `\\fI${oneLine(text)}:\\fR`;
  const blocks = [writer.blocks(blocksOfProse(option.description))];
  if (option.type || option.isReadOnly) {
    blocks.push([
      `${label(words.type)} ${oneLine(option.type ?? "")}${option.isReadOnly ? ` \\fI${oneLine(words.readOnly)}\\fR` : ""}`.trim(),
    ]);
  }
  for (const field of VALUE_FIELDS) {
    const written = option[field];
    if (written === undefined) continue;
    const value = typeof written === "string" ? written : blocksOfProse(written);
    writer.quotesCode = field === "relatedPackages";
    const startsInLine = typeof value !== "string" && value[0]?.type === "paragraph";
    blocks.push([
      label(words[field]),
      ...(startsInLine ? [] : [".sp"]),
      ...(typeof value === "string" ? writer.listing(value) : writer.blocks(value)),
    ]);
  }
  if (option.formerNames) blocks.push([`${label(words.formerNames)} ${oneLine(option.formerNames.join(", "))}`]);
  for (const field of FILE_FIELDS) {
    if (option[field].length > 0)
      blocks.push([
        label(words[field]),
        ...option[field].flatMap(({ name }) => indented([`\\fB${oneLine(name)}\\fR`])),
      ]);
  }
  blocks.push(
    writer.links.flatMap((url, index) => {
      const target = url.startsWith("#") ? targets.ids.get(decodeUrlPart(url.slice(1))) : undefined;
      const name = target?.kind === "option" && target.option?.name;
      return hanging(
        `${index + 1}.`,
        [name ? `see the \\fB${oneLine(name)}\\fR option` : oneLine(url)],
        String(writer.links.length).length + 3,
      );
    }),
  );
  return [".PP", `\\fB${oneLine(option.name)}\\fR`, ...indented(spaced(blocks))].join("\n");
}
