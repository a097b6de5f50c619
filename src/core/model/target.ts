import { rangeOf } from "../diagnostics/lines.js";
import type { Place } from "../diagnostics/origin.js";
import type { Address } from "./address.js";
import type { OptionList, Section } from "./book.js";
import type { Node } from "./nodes.js";
import type { Option } from "./option.js";

export type TargetKind =
  | "section"
  | "function"
  | "option"
  | "example"
  | "figure"
  | "anchor"
  | "footnote"
  | "list"
  /** The line that tells of an option or a function of an earlier release. */
  | "removed";

/** Anything that has an id, and so can be linked to. */
export interface Target extends Address {
  kind: TargetKind;
  /**
   * Where the id comes from: an author (`authored`); a heading's text or the like, which makes it unique only on its
   * page (`slug`); or the name of an option or a function (`derived`).
   */
  naming: "authored" | "slug" | "derived";
  /** The section that is, or contains, the target. */
  section: Section;
  /** The smallest enclosing piece that is never split across pages: a heading, a block, a footnote or an option. */
  container: object;
  node?: Node;
  option?: Option;
  list?: OptionList;
}

export function placeOf({ section, node, option, list }: Target): Place {
  return option && list ? list.placeOf(option) : section.origin.locate(rangeOf(list ?? node ?? section));
}
