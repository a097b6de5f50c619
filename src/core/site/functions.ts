// A function's type stays where its author wrote it. Its heading is marked, and the stylesheet lifts it under the name.

import { type Hast, type HtmlContext, toHast } from "../html/hast.js";
import { type Content, isFunction, type Section } from "../model/book.js";
import type { Block } from "../model/nodes.js";
import { typeEntryOf } from "../model/sections.js";

export const TYPE_HEADING_CLASS = "type-heading";

/** The heading of a function's type, if that is given as a listing. */
export function typeHeadingIn(section: Section | undefined): Content | undefined {
  const entry = section && isFunction(section) ? typeEntryOf(section) : undefined;
  return entry?.block?.type === "code" ? entry.heading : undefined;
}

function marked(heading: Hast): Hast {
  if (heading.type !== "element") return heading;
  const className = [heading.properties.className ?? [], TYPE_HEADING_CLASS].flat().map(String);
  return { ...heading, properties: { ...heading.properties, className } };
}

export function themedBlocks(blocks: Block[], context: HtmlContext, section: Section): Hast[] {
  const heading = typeHeadingIn(section);
  if (!heading) return toHast(blocks, context);
  return blocks.flatMap((block) => {
    const made = toHast([block], context);
    return block === heading ? made.map(marked) : made;
  });
}
