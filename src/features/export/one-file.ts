// Helpers for the formats that put the whole book in one document: PDF and Markdown.

import { UniqueNames } from "../../core/common/names.js";
import type { Address } from "../../core/model/address.js";
import {
  childrenOf,
  headingOf,
  isBlock,
  isFunction,
  type Section,
  shownIn,
  shownOptionsOf,
} from "../../core/model/book.js";
import type { Manual } from "../../core/model/manual.js";
import type { Target } from "../../core/model/target.js";
import { titleLineOf } from "../../core/model/text.js";
import type { Piece } from "../../core/site/pages/layout.js";

/** Flattens a section and its descendants into pieces in reading order, ignoring page breaks. */
export function piecesOf(section: Section, manual: Manual): Piece[] {
  const pieces: Piece[] = section.kind === "group" ? [] : [{ type: "heading", section }];
  for (const item of shownIn(section, manual)) {
    const last = pieces.at(-1);
    if (isBlock(item)) {
      if (last?.type === "blocks" && last.section === section) last.blocks.push(item);
      else pieces.push({ type: "blocks", blocks: [item], section });
    } else if (item.type === "section") for (const piece of piecesOf(item, manual)) pieces.push(piece);
    else
      pieces.push(
        { type: "listAnchor", list: item, section },
        { type: "options", list: item, options: shownOptionsOf(item), section },
      );
  }
  return pieces;
}

export interface ContentsEntry {
  label: string;
  section: Section;
  children: ContentsEntry[];
}

/** The parts and chapters, and the sections right under them. */
export function contentsOf(parent: Section, manual: Manual): ContentsEntry[] {
  if (parent.kind === "section" && !/^(book|part|group)$/.test(parent.parent?.kind ?? "")) return [];
  return childrenOf(parent)
    .filter((section) => !isFunction(section))
    .map((section) => ({
      label:
        titleLineOf(headingOf(section), manual.resolution) || (section.label ?? manual.resolution.idOf(section) ?? ""),
      section,
      children: contentsOf(section, manual),
    }));
}

const ownerOf = ({ node, option, list, section }: Target): object => node ?? option ?? list ?? section;

interface IdRules {
  /** Converts an id to the format's spelling, such as lower case. */
  spelling?(id: string): string;
  /** The ids that the format generates itself, such as GitHub's slugs, each with the node that gets it. */
  given?: ReadonlyMap<string, object>;
}

/** Makes ids unique across the book, since generated ones are only unique on their page. Authors' ids have priority. */
export class BookIds {
  readonly #ids = new Map<object, string>();

  constructor(
    private readonly manual: Manual,
    { spelling = (id) => id, given = new Map() }: IdRules = {},
  ) {
    const { targets } = manual;
    const names = new UniqueNames((id) => given.has(id));
    const givenTo = new Map(Array.from(given, ([id, owner]) => [owner, id]));
    for (const target of [...targets.ids.values(), ...targets.all()]) {
      const owner = ownerOf(target);
      if (this.#ids.has(owner)) continue;
      const preferredName = spelling(target.id);
      const own = givenTo.get(owner);
      const takesOwn = own !== undefined && (own === preferredName || target.naming === "slug");
      this.#ids.set(owner, takesOwn ? own : names.claim(preferredName));
    }
  }

  of(owner: object): string | undefined {
    return this.#ids.get(owner);
  }

  /**
   * The book-wide id of an address. An id inside an option's description is not in `targets`, and is already unique.
   */
  at(address: Address): string {
    const { targets, pages, root } = this.manual;
    const target = address.id ? targets.at(address) : targets.of(pages.get(address.page) ?? root);
    return (target && this.of(ownerOf(target))) ?? address.id;
  }
}

/**
 * Makes an image's or a file's URL relative to the site's root, by dropping the `../` that lead there from its page.
 */
export const fromTop = (url: string): string => url.replace(/^(\.\.?\/)+/, "");
