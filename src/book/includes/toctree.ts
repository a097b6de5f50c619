import { dirname, join } from "node:path";
import { displayPath } from "../../diagnostics/origin.js";
import { resolveFrom } from "../../read/paths.js";
import { type IncludeLine, type ListItem, paragraph, type Toctree, text } from "../../tree/nodes.js";
import { isAbsoluteUrl } from "../../tree/url.js";
import type { Assembler } from "../assembler.js";
import { addSection, type Section } from "../model.js";
import { addPage, isMarkdownName, naturally } from "../pages.js";

export interface ToctreeEntry {
  label?: string;
  /** As it is written. */
  target: string;
  /** None if it is a URL, or names no file. */
  files: string[];
}

export function toctreeEntry(
  { text }: IncludeLine,
  from: string,
  { assembly: { inputs, settings } }: Assembler,
): ToctreeEntry {
  const [, label, target = text] = /^([^<>]*)<([^<>]+)>$/.exec(text) ?? [];
  const entry = { label: label?.trim() || undefined, target, files: [] };
  if (target === "self" || (isAbsoluteUrl(target) && !target.startsWith("/"))) return entry;
  const path = target.startsWith("/") ? join(settings.folder, target) : resolveFrom(from, target);
  if (!target.includes("*"))
    return { ...entry, files: [isMarkdownName(path) ? path : `${path}.md`].filter((file) => inputs.isFile(file)) };
  const [start = "", end = ""] = path.split(/\*+/);
  const folder = dirname(`${start}x`);
  const tail = end.replace(/\.md$/, "");
  const matches = inputs
    .list(folder)
    .sort(naturally)
    .map((name) => join(folder, tail.startsWith("/") ? `${name}${tail}.md` : name))
    .filter((file) => file !== from && file.startsWith(start) && file.endsWith(`${tail}.md`) && inputs.isFile(file));
  return { ...entry, files: matches };
}

/** MyST's `toctree`: the files that it lists become the pages under this one. */
export function expandToctree({ lines, title }: Toctree, section: Section, assembler: Assembler): void {
  const { origin } = section;
  const parent = title ? addSection(section, { kind: "group", title: [text(title)] }) : section;
  const links: ListItem[] = [];
  for (const line of lines) {
    const { label, target, files } = toctreeEntry(line, origin.file, assembler);
    for (const file of files) addPage(file, parent, assembler, { label, request: () => origin.locate(line.at) });
    if (/^https?:/.test(target)) {
      links.push({
        type: "listItem",
        children: [paragraph({ type: "link", url: target, children: label ? [text(label)] : [] })],
      });
    } else if (files.length === 0 && target !== "self") {
      const message = `the toctree of ${displayPath(origin.file)} lists "${target}", which is no file`;
      assembler.diagnostics.warn("missing-file", message, origin.locate(line.at), "create it, or remove this line");
    }
  }
  if (links.length > 0) section.content.push({ type: "list", ordered: false, spread: false, children: links });
}
