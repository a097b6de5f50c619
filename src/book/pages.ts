import { createHash } from "node:crypto";
import { wayTo } from "../read/paths.js";
import { compareText } from "../tree/text.js";
import type { Assembler, Placement } from "./assembler.js";
import type { Section } from "./model.js";

export const isMarkdownName = (name: string): boolean => /\.(md|markdown)$/i.test(name);

/** `2-b` before `10-a`, whatever the letter case, and the same on every machine. */
export function naturally(a: string, b: string): number {
  const key = (name: string): string =>
    name
      .toLowerCase()
      .replace(/\.(md|markdown)$/, "")
      .replace(/\d+/g, (digits) => digits.padStart(20, "0"));
  return compareText(key(a), key(b)) || compareText(a, b);
}

const LONGEST_STEM = 80;

export const shortHash = (text: string): string => createHash("sha1").update(text).digest("hex").slice(0, 6);

/** A file name without its ending, that reads well and is safe in URLs, on Windows and in any letter case. */
export function safeStem(wish: string): string {
  const unaccented = wish
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC");
  const stem = unaccented
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M}._-]+/gu, "-")
    .replace(/[.-]{2,}/g, (marks) => (marks.includes(".") ? "." : "-"))
    .replace(/^[._-]+|[.-]$/g, "");
  if (Buffer.byteLength(stem) > LONGEST_STEM)
    return `${[...stem].slice(0, LONGEST_STEM / 2).join("")}-${shortHash(wish)}`;
  return /^(con|prn|aux|nul|com\d|lpt\d|404|)(\.|$)/.test(stem) ? `page-${stem || shortHash(wish)}` : stem;
}

/** Adds a file as a page, once. In a plain folder it is a declared page too, named after its path. */
export function addPage(
  file: string,
  parent: Section,
  assembler: Assembler,
  placement: Partial<Placement> = {},
): Section | undefined {
  if (assembler.files.has(file)) return undefined;
  const { isPlain, settings } = assembler.assembly;
  if (!isPlain) return assembler.addFile(file, parent, { ...placement, kind: "page" });
  const path = wayTo(settings.folder, file);
  const stem = safeStem(path.replace(/(\/(readme|index))?\.\w+$/i, ""));
  const page = assembler.pageNames.has(`${stem}.html`) ? `${stem}-${shortHash(path)}.html` : `${stem}.html`;
  assembler.pageNames.add(page);
  return assembler.addFile(file, parent, { ...placement, kind: "page", page });
}
