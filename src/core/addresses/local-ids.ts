import { UniqueNames } from "../common/names.js";
import { decodeUrlPart, pageUrl } from "../common/url.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import type { Address } from "../model/address.js";
import {
  type Block,
  blocksIn,
  type FootnoteDefinition,
  type FootnoteReference,
  type Heading,
  type Node,
  text,
} from "../model/nodes.js";
import type { Option, Prose, ProseField } from "../model/option.js";
import { AS_WRITTEN, type Resolution } from "../model/resolution.js";
import { lineOf } from "../model/text.js";
import { walk } from "../model/walk.js";
import { githubSlugOf, slugOf } from "./slugs.js";

/** The separator between an option's or a function's id and a generated id inside it. */
export const INNER_SEPARATOR = "--";

/** Names the footnotes of one text, and ties each to its references. */
export class FootnoteNamer {
  readonly #notes = new Map<string, { id: string; references: Address[] }>();

  constructor(
    private readonly page: string,
    private readonly claim: (preferredName: string) => string,
    private readonly resolution: Resolution,
  ) {}

  name(node: FootnoteReference | FootnoteDefinition): string {
    const { page, resolution } = this;
    const note = this.#notes.get(node.identifier) ?? { id: this.claim(node.identifier), references: [] };
    this.#notes.set(node.identifier, note);
    const id = node.type === "footnoteReference" ? `${note.id}.__back.${note.references.length}` : note.id;
    resolution.ids.set(node, id);
    if (node.type === "footnoteDefinition") resolution.backLinks.set(node, [...note.references]);
    else {
      resolution.links.set(node, { address: { page, id: note.id } });
      note.references.push({ page, id });
    }
    return id;
  }
}

/** Headings that are no part of the outline count from 1 under their section or option, and skip no level. */
export function fitHeadings(blocks: readonly Block[], { depths }: Resolution): void {
  const above: number[] = [];
  walk(blocks, (node) => {
    if (node.type === "heading") {
      while ((above.at(-1) ?? 0) >= node.depth) above.pop();
      depths.set(node, above.push(node.depth));
    }
    return node.type !== "paragraph";
  });
}

export const hasLocalIds = ({ type }: Node): boolean => type === "heading" || type === "footnotes";

/** Reports the faults of an option's text, names what is local to it, and returns its blocks. */
export function settleProse(
  prose: Prose,
  { id }: Option,
  field: ProseField,
  resolution: Resolution,
  diagnostics: Diagnostics,
): Block[] {
  const { tree, faults } = prose.read();
  diagnostics.reportFaults(faults, prose);
  const blocks = blocksIn(tree);
  let needsNames = false;
  walk(blocks, (node) => {
    needsNames ||= hasLocalIds(node);
    return node.type !== "paragraph";
  });
  if (needsNames) nameInside(blocks, field === "description" ? id : id + INNER_SEPARATOR + field, resolution);
  return blocks;
}

/** Names the headings and footnotes inside an option, and points its links to them. They stay out of the id table. */
function nameInside(blocks: Block[], prefix: string, resolution: Resolution): void {
  const names = new UniqueNames();
  const footnotes = new FootnoteNamer(
    "",
    (preferredName) => prefix + INNER_SEPARATOR + names.claim(preferredName),
    resolution,
  );
  const headings = new Map<string, Heading>();
  walk(blocks, (node) => {
    if (node.type === "footnoteReference" || node.type === "footnoteDefinition") footnotes.name(node);
    if (node.type !== "heading" || node.id) return;
    const name = names.claim(slugOf(node.children));
    resolution.ids.set(node, prefix + INNER_SEPARATOR + name);
    headings.set(`#${name}`, node);
    if (!headings.has(`#${githubSlugOf(node)}`)) headings.set(`#${githubSlugOf(node)}`, node);
  });
  fitHeadings(blocks, resolution);
  walk(blocks, (node) => {
    const heading = node.type === "link" && headings.get(decodeUrlPart(node.url));
    if (!heading) return;
    const id = resolution.idOf(heading) as string;
    const label = [text(lineOf(heading.children, AS_WRITTEN))];
    resolution.links.set(node, { address: { page: "", id }, url: pageUrl("", id), label });
  });
}
