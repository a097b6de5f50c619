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

/** What has an id. */
export interface Target extends Address {
  kind: TargetKind;
  /**
   * Who chose the id: an author; docbuild, from a heading's text or the like, so that it is unique only on its page;
   * or docbuild, from the name of an option or a function.
   */
  naming: "authored" | "slug" | "derived";
  /** The section that it is, or that holds it. */
  section: Section;
  /** The smallest piece around it that is never cut across pages: a section's heading, a block, a note or an option. */
  container: object;
  node?: Node;
  option?: Option;
  list?: OptionList;
}

export function placeOf({ section, node, option, list }: Target): Place {
  return option && list ? list.placeOf(option) : section.origin.locate(rangeOf(list ?? node ?? section));
}
