import { createHash } from "node:crypto";
import { compareText } from "./strings.js";

/** Every site has this file, which marks its folder as output. */
export const MANIFEST = ".docbuild-manifest.json";

/** This file marks the root of a site that holds several releases. */
export const RELEASES = "releases.json";

/** The first line of a Markdown export, which keeps the export from being read as a page of a plain folder. */
export const MARKDOWN_EXPORT_MARK = "<!-- Written by docbuild export. -->\n";

export const isMarkdownName = (name: string): boolean => /\.(md|markdown)$/i.test(name);

export const isNixName = (name: string): boolean => name.endsWith(".nix");

/** `path#attribute`, as flakes write it. A slash belongs to the attribute in quotes, or in the name of a module. */
export function splitAttribute(source: string): [path: string, attribute?: string] {
  const [, path, attribute] = /^(.*?)#((?:"[^"]*"|[^#/"])+|\w*[mM]odules\.[^#]+)$/s.exec(source) ?? [];
  return path === undefined ? [source] : [path || ".", attribute];
}

/** Whether a source names options rather than a manual: an options file, a module, or a flake's output. */
export const namesOptions = (source: string): boolean =>
  /\.(json|br|gz|zst|xz|bz2|nix)$/i.test(source) || (splitAttribute(source).length > 1 && !isMarkdownName(source));

/** Natural sort order: `2-b` before `10-a`, ignoring case, and the same on every machine. */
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
export function safeStem(preferredName: string): string {
  const unaccented = preferredName
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC");
  const stem = unaccented
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M}._-]+/gu, "-")
    .replace(/[.-]{2,}/g, (marks) => (marks.includes(".") ? "." : "-"))
    .replace(/^[._-]+|[.-]$/g, "");
  if (Buffer.byteLength(stem) > LONGEST_STEM)
    return `${[...stem].slice(0, LONGEST_STEM / 2).join("")}-${shortHash(preferredName)}`;
  return /^(con|prn|aux|nul|com\d|lpt\d|404|)(\.|$)/.test(stem) ? `page-${stem || shortHash(preferredName)}` : stem;
}

/** Hands out names once each, as GitHub does: `usage`, then `usage-1`. */
export class UniqueNames {
  readonly #repeats = new Map<string, number>();

  constructor(private readonly isTaken: (name: string) => boolean = () => false) {}

  claim(preferredName: string): string {
    let count = this.#repeats.get(preferredName) ?? 0;
    let name = preferredName;
    while (this.#repeats.has(name) || this.isTaken(name)) name = `${preferredName}-${++count}`;
    this.#repeats.set(name, 0);
    this.#repeats.set(preferredName, count);
    return name;
  }
}
