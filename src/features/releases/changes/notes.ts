// Finds the release notes that name an option or a function.

import { mapAt } from "../../../core/common/collections.js";
import { decodeUrlPart } from "../../../core/common/url.js";
import type { Address } from "../../../core/model/address.js";
import { blocksOf, type Section } from "../../../core/model/book.js";
import type { NamedBook } from "../../../core/model/manual.js";
import { isPlaceholder, splitName } from "../../../core/model/name-tree.js";
import type { Node } from "../../../core/model/nodes.js";
import { isReleaseNote, titleOf } from "../../../core/model/sections.js";
import { walk } from "../../../core/model/walk.js";
import { compareReleases } from "../names.js";

export interface Note extends Address {
  /** The version in the title of the note's section, or of one above it. */
  version?: string;
}

const versionIn = (text = ""): string | undefined => /\d+(\.\d+)+/.exec(text)?.[0];

/** Notes write a placeholder as they like: `<name>`, `<user>` or `*`. */
const partsOf = (name: string): string[] => splitName(name).map((part) => (isPlaceholder(part) ? "*" : part));

/** The notes on the releases after `earlier`. If that is no version, those on the latest. */
export class ReleaseNotes {
  /** By name, the first note of each version. `name.` stands for the name and all under it. */
  readonly #notes = new Map<string, Map<string | undefined, Note>>();

  constructor(
    private readonly book: NamedBook,
    earlier: string | undefined,
  ) {
    const sections = book.sections.filter(isReleaseNote);
    const versions = sections.flatMap((section) => this.#versionOf(section) ?? []);
    const [since, latest] = [versionIn(earlier), versions.sort(compareReleases).at(-1)];
    for (const section of sections) {
      const version = this.#versionOf(section);
      if (version && (since ? compareReleases(version, since) <= 0 : version !== latest)) continue;
      const { page, id } = book.targets.of(section);
      walk(blocksOf(section), (node) => this.#add(this.#nameIn(node), { page, id, version }));
    }
  }

  /** The notes that name an entry, or anything in a group of entries. */
  naming(name: string, isGroup = false): Note[] {
    return [...(this.#notes.get(partsOf(name).join(".") + (isGroup ? "." : ""))?.values() ?? [])];
  }

  /** The outermost version wins, since an inner heading may be about "PostgreSQL 17.2". */
  #versionOf(section: Section | undefined): string | undefined {
    if (!section || !isReleaseNote(section)) return undefined;
    return this.#versionOf(section.parent) ?? versionIn(titleOf(section, this.book.resolution));
  }

  #nameIn(node: Node): string | undefined {
    if (node.type === "inlineCode" || node.type === "role") return node.value.replace(/=.*/s, "").trimEnd();
    if (node.type !== "link") return undefined;
    const target = this.book.targets.named(decodeUrlPart(node.url.split("#")[1] ?? ""));
    return target?.kind === "function" ? titleOf(target.section, this.book.resolution) : target?.option?.name;
  }

  #add(name: string | undefined, note: Note): void {
    if (!name) return;
    const parts = partsOf(name);
    for (const key of [parts.join("."), ...parts.map((_, index) => `${parts.slice(0, index + 1).join(".")}.`)]) {
      const notes = mapAt(this.#notes, key);
      if (!notes.has(note.version)) notes.set(note.version, note);
    }
  }
}
