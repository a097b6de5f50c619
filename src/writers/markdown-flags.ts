import { type Command, Option } from "commander";
import { ADMONITION_STYLES, type AdmonitionStyle } from "./markdown/to-mdast.js";
import type { ReferenceFormat } from "./reference.js";

export interface MarkdownFlags {
  anchorStyle: "none" | "legacy";
  anchorPrefix: string;
  admonitionStyle: AdmonitionStyle;
}

/** Adds the flags for writing options as Markdown, which docbuild and docbuild-nrd share. */
export const addMarkdownFlags = (command: Command): Command =>
  command
    .addOption(
      new Option("--anchor-style <STYLE>", "With legacy, each Markdown heading ends in {#id}.")
        .choices(["none", "legacy"])
        .default("none"),
    )
    .option("--anchor-prefix <PREFIX>", "What those ids start with.", "")
    .addOption(
      new Option("--admonition-style <STYLE>", "How Markdown shows notes and warnings.")
        .choices(ADMONITION_STYLES)
        .default("plain"),
    );

export const markdownFormat = ({ anchorStyle, anchorPrefix, admonitionStyle }: MarkdownFlags): ReferenceFormat => ({
  name: "markdown",
  anchorPrefix: anchorStyle === "legacy" ? anchorPrefix : undefined,
  admonitionStyle,
});
