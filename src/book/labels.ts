import { type Inline, inlineCode, text } from "../tree/nodes.js";
import { exhibitName, lineOf } from "../tree/text.js";
import { asLabel } from "../tree/walk.js";
import { appendixName, type Section } from "./model.js";
import type { Target } from "./targets.js";

/** Labels can hold labels, and would double in size with each step. */
const LONGEST_LABEL = 500;

/** The text that a target's label is made from. Empty links in it need their own labels first. */
export function labelSourceOf({ node, section }: Target): Inline[] {
  const isSpanWithText = node?.type === "span" && node.children.length > 0;
  return isSpanWithText || node?.type === "heading" ? node.children : section.title;
}

/** What an empty link to a target reads. `isBare` asks for the title alone, as MyST shows it. */
export function labelOf(target: Target, isBare = false): Inline[] {
  const { node, section, option } = target;
  if (node?.type === "example" || node?.type === "figure") return [text(exhibitName(node))];
  const source = labelSourceOf(target);
  if (option && source === section.title) return [{ type: "role", name: "option", value: option.name }];
  const line = lineOf(source);
  const title = line.length > LONGEST_LABEL ? [text(`${line.slice(0, LONGEST_LABEL)}…`)] : asLabel(source);
  if (isBare || (node?.type === "span" && source !== section.title)) return title;
  return node?.type === "heading" ? sectionCalled(title) : labelOfSection(section, title);
}

const sectionCalled = (title: Inline[]): Inline[] => [text("the section called “"), ...title, text("”")];

function labelOfSection({ kind, letter = "" }: Section, title: Inline[]): Inline[] {
  switch (kind) {
    case "chapter":
      return [{ type: "emphasis", children: title }];
    case "appendix":
      return [text(appendixName(letter))];
    case "function":
      return [inlineCode(lineOf(title))];
    case "section":
    case "preface":
      return sectionCalled(title);
    default:
      return title;
  }
}
