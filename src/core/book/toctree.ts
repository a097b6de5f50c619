import { dirname, join } from "node:path";
import { isMarkdownName } from "../common/names.js";
import { isAbsoluteUrl } from "../common/url.js";
import { rangeOf } from "../diagnostics/lines.js";
import { displayPath, type Place } from "../diagnostics/origin.js";
import { resolveFrom } from "../host/paths.js";
import { addSection, type Section } from "../model/book.js";
import { type IncludeLine, type ListItem, paragraph, type Toctree, text } from "../model/nodes.js";
import type { Assembler } from "./assembler.js";
import { addPage } from "./pages.js";

interface ToctreeItem {
  label?: string;
  /** The entry's path, glob or URL, as written. */
  target: string;
  /** The files that `target` names. Empty for a URL or a missing file. */
  files: readonly string[];
  isPattern: boolean;
}

export function toctreeItem({ text }: IncludeLine, from: string, { project, patterns }: Assembler): ToctreeItem {
  const { files, settings } = project;
  const [, label, target = text] = /^([^<>]*)<([^<>]+)>$/.exec(text) ?? [];
  const item = { label: label?.trim() || undefined, target, files: [], isPattern: /[*?[]/.test(target) };
  if (target === "self" || (isAbsoluteUrl(target) && !target.startsWith("/"))) return item;
  const isFromTop = target.startsWith("/");
  if (item.isPattern)
    return { ...item, files: patterns.matchesOf(isFromTop ? settings.folder : dirname(from), target) };
  const path = isFromTop ? join(settings.folder, target) : resolveFrom(from, target);
  return { ...item, files: [isMarkdownName(path) ? path : `${path}.md`].filter((file) => files.isFile(file)) };
}

/** MyST's `toctree`: the files that it lists become the pages under this one. */
export async function expandToctree({ lines, title }: Toctree, section: Section, assembler: Assembler): Promise<void> {
  const { origin } = section;
  const parent = title ? addSection(section, { kind: "group", title: [text(title)] }) : section;
  const links: ListItem[] = [];
  for (const line of lines) {
    const { label, target, files, isPattern } = toctreeItem(line, origin.file, assembler);
    const request = (): Place => origin.locate(rangeOf(line));
    for (const file of isPattern ? assembler.patterns.claim(files) : files) {
      if (!assembler.project.publication.isExcluded(file)) await addPage(file, parent, assembler, { label, request });
      else if (!isPattern) {
        const message = `the toctree lists "${target}", which is excluded`;
        assembler.diagnostics.warn("missing-file", message, request(), 'remove this line, or narrow "exclude"');
      }
    }
    if (/^https?:/.test(target)) {
      links.push({
        type: "listItem",
        children: [paragraph({ type: "link", url: target, children: label ? [text(label)] : [] })],
      });
    } else if (files.every((file) => isPattern && file === origin.file) && target !== "self") {
      const message = `the toctree of ${displayPath(origin.file)} lists "${target}", which is no file`;
      assembler.diagnostics.warn("missing-file", message, request(), "create it, or remove this line");
    }
  }
  if (links.length > 0) section.content.push({ type: "list", ordered: false, spread: true, children: links });
}
