import { shortened } from "../common/strings.js";
import type { Section } from "../model/book.js";
import { type Inline, inlineCode, phrase, text } from "../model/nodes.js";
import { AS_WRITTEN, type Resolution } from "../model/resolution.js";
import type { Target } from "../model/target.js";
import { asLabel, hasImage, lineOf, titleLineOf } from "../model/text.js";

/** Labels are cut to this length, since nested labels could otherwise double in size at each level. */
const LONGEST_LABEL = 500;

/** The text that a target's label is made from. Empty links in it need their own labels first. */
export function labelSourceOf({ node, section }: Target): Inline[] {
  const isSpanWithText = node?.type === "span" && node.children.length > 0;
  return isSpanWithText || node?.type === "heading" ? node.children : section.title;
}

/** The text of an empty link to a target. `isBare` asks for the title alone, as MyST shows it. */
export function labelOf(target: Target, resolution: Resolution, isBare = false): Inline[] {
  const { node, section, option } = target;
  if (node?.type === "example" || node?.type === "figure") return [text(resolution.nameOf(node))];
  const source = labelSourceOf(target);
  if (option && source === section.title) return [{ type: "role", name: "option", value: option.name }];
  const line = titleLineOf(source, resolution);
  const title =
    line.length > LONGEST_LABEL || source.some(hasImage)
      ? [text(shortened(line, LONGEST_LABEL))]
      : asLabel(source, resolution);
  if (isBare || (node?.type === "span" && source !== section.title)) return title;
  return node?.type === "heading" ? sectionCalled(title) : labelOfSection(section, title);
}

const sectionCalled = (children: Inline[]): Inline[] => [{ type: "phrase", name: "sectionCalled", children }];

function labelOfSection({ kind, letter = "" }: Section, title: Inline[]): Inline[] {
  switch (kind) {
    case "chapter":
      return [{ type: "emphasis", children: title }];
    case "appendix":
      return [phrase("appendix", text(letter))];
    case "function":
      return [inlineCode(lineOf(title, AS_WRITTEN))];
    case "section":
    case "preface":
      return sectionCalled(title);
    default:
      return title;
  }
}
