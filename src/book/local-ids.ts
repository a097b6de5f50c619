import { slug } from "github-slugger";
import type { Block, FootnoteDefinition, FootnoteReference, Heading, Inline } from "../tree/nodes.js";
import { lineOf } from "../tree/text.js";
import { walk } from "../tree/walk.js";
import type { Section } from "./model.js";

export const slugOf = (title: readonly Inline[]): string => slug(lineOf(title)) || "section";

/** GitHub makes its slugs without typography, so `--` must count as it was typed. */
export function slugOfSection({ title, origin, at }: Section): string {
  const line = lineOf(title);
  const wasTyped = /[–—]/.test(line) && origin.locate(at).excerpt?.text.includes("--");
  return slugOf(wasTyped ? [{ type: "text", value: line.replaceAll("—", "---").replaceAll("–", "--") }] : title);
}

/** Hands out names once each, as GitHub does: `usage`, then `usage-1`. */
export class UniqueNames {
  readonly #repeats = new Map<string, number>();

  constructor(private readonly isTaken: (name: string) => boolean = () => false) {}

  claim(wish: string): string {
    let count = this.#repeats.get(wish) ?? 0;
    let name = wish;
    while (this.#repeats.has(name) || this.isTaken(name)) name = `${wish}-${++count}`;
    this.#repeats.set(name, 0);
    this.#repeats.set(wish, count);
    return name;
  }
}

/** What stands between an option's or a function's id and a generated id inside it. */
export const ENTRY_SEPARATOR = "--";

/** Names the footnotes of one text, and ties each to its references. */
export class FootnoteNamer {
  readonly #notes = new Map<string, { id: string; references: FootnoteReference[] }>();

  constructor(
    private readonly page: string,
    private readonly claim: (wish: string) => string,
  ) {}

  name(node: FootnoteReference | FootnoteDefinition): string {
    const note = this.#notes.get(node.label) ?? { id: this.claim(node.label), references: [] };
    this.#notes.set(node.label, note);
    if (node.type === "footnoteReference") {
      node.id = `${note.id}.__back.${note.references.length}`;
      node.address = { page: this.page, id: note.id };
      note.references.push(node);
    } else {
      node.id = note.id;
      node.backLinks = note.references.map(({ id = "" }) => ({ page: this.page, id }));
    }
    return node.id;
  }
}

/** Headings that are no part of the outline count from 1 under their section or option, and skip no level. */
export function fitHeadings(blocks: readonly Block[]): void {
  const above: number[] = [];
  const place = (heading: Heading): void => {
    while ((above.at(-1) ?? 0) >= heading.depth) above.pop();
    heading.depth = above.push(heading.depth);
  };
  walk(blocks, (node) => {
    if (node.type === "heading") place(node);
    return node.type !== "paragraph";
  });
}

/** Names the headings and footnotes inside an option, and points its links to them. They stay out of the id table. */
export function nameInsideOption(blocks: Block[], optionId: string): void {
  const names = new UniqueNames();
  const claim = (wish: string): string => optionId + ENTRY_SEPARATOR + names.claim(wish);
  const footnotes = new FootnoteNamer("", claim);
  const headings = new Map<string, Heading>();
  walk(blocks, (node) => {
    if (node.type === "footnoteReference" || node.type === "footnoteDefinition") footnotes.name(node);
    if (node.type !== "heading" || node.id) return;
    node.id = claim(slugOf(node.children));
    headings.set(`#${node.id.slice(optionId.length + ENTRY_SEPARATOR.length)}`, node);
  });
  fitHeadings(blocks);
  if (headings.size === 0) return;
  walk(blocks, (node) => {
    const heading = node.type === "link" && headings.get(node.url);
    if (!heading) return;
    node.address = { page: "", id: heading.id as string };
    if (node.children.length === 0) node.children = [{ type: "text", value: lineOf(heading.children) }];
  });
}
