import type { Section } from "../model/book.js";
import type { Option } from "../model/option.js";
import { classed, element, type Hast, type HtmlContext, plain, toHast } from "./hast.js";

/** The line that says in which release an option or a function came or changed, if there is one. */
export function marksToHast(entry: Option | Section, context: HtmlContext): Hast[] {
  const marks = context.resolution.marks.get(entry);
  if (!marks) return [];
  const labels = marks.flatMap((mark) => [element("span", {}, toHast([mark], context)), plain(" ")]);
  return [element("p", classed("history"), labels.slice(0, -1))];
}
