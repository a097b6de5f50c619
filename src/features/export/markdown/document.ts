import { inert } from "../../../core/common/strings.js";
import type { Section } from "../../../core/model/book.js";
import {
  anchor,
  type Block,
  headingDepth,
  type Inline,
  inlineCode,
  paragraph,
  text,
} from "../../../core/model/nodes.js";
import type { Option } from "../../../core/model/option.js";
import type { Resolution } from "../../../core/model/resolution.js";
import type { NavNode, Piece } from "../../../core/site/pages/layout.js";
import { writeOptionBody } from "../../../writers/markdown/options.js";
import { writeMarkdown } from "../../../writers/markdown/write.js";

/** What `writeDocument` needs to know about the file: the whole book, or one page. */
interface Document {
  resolution: Resolution;
  headingOf(section: Section): Inline[];
  /** The explicit anchor for an option's heading, if it needs one. */
  anchorOf(option: Option): string | undefined;
  /** Renders the list of links to a page's subpages. */
  contents?(navs: NavNode[]): Block[];
}

export interface LinkItem {
  label: string;
  url?: string;
  children: LinkItem[];
}

export function linkList(items: LinkItem[]): Block[] {
  const children = items.map(({ label, url, children }) => ({
    type: "listItem" as const,
    spread: false,
    children: [paragraph(url ? { type: "link", url, children: [text(label)] } : text(label)), ...linkList(children)],
  }));
  return items.length > 0 ? [{ type: "list", spread: false, children }] : [];
}

export const heading = (depth: number, children: Inline[], id?: string): Block => ({
  type: "heading",
  depth: headingDepth(depth),
  children,
  id,
});

/** Pieces of a manual as the Markdown that GitHub renders. */
export function writeDocument(pieces: readonly Piece[], document: Document): string {
  const { resolution } = document;
  const written = (blocks: readonly Block[], level = 0): string => writeMarkdown(blocks, "github", resolution, level);
  const marksOf = (entry: Option | Section): Block[] =>
    (resolution.marks.get(entry) ?? []).map((mark) => paragraph({ type: "emphasis", children: [mark] }));
  const levels = new Map<Section, number>();
  const base = pieces[0]?.type === "title" ? 1 : 0;
  const levelIn = (section: Section | undefined): number =>
    section ? (levels.get(section) ?? levelIn(section.parent)) : base;

  const write = (piece: Piece): string | string[] => {
    const { section } = piece;
    const level = levelIn(section);
    switch (piece.type) {
      case "heading":
        levels.set(section, level + 1);
        return written([
          heading(level + 1, document.headingOf(section), resolution.idOf(section)),
          ...(section.subtitle ? [paragraph(...section.subtitle)] : []),
          ...marksOf(section),
        ]);
      case "title":
        return written([heading(1, [piece.isCode ? inlineCode(piece.text) : text(piece.text)])]);
      case "blocks":
        return written(piece.blocks, level);
      case "listAnchor": {
        const id = resolution.idOf(piece.list);
        return id ? written([paragraph(anchor(id))]) : [];
      }
      case "contents":
        return written(document.contents?.(piece.navs) ?? []);
      case "options":
        // Markdown cannot show an entry under the name that was asked for, so equal options are written out.
        return piece.options
          .flatMap((option) => [option, ...(piece.sharing?.get(option)?.equals ?? [])])
          .flatMap((option) => [
            written([heading(level + 1, [inlineCode(option.name)], document.anchorOf(option)), ...marksOf(option)]),
            writeOptionBody(option, "github", resolution, level + 1),
          ]);
    }
  };
  return inert(`${pieces.flatMap(write).filter(Boolean).join("\n\n")}\n`);
}
