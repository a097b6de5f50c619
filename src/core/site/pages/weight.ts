import { isRecord } from "../../common/collections.js";
import { isOneOf } from "../../common/strings.js";
import { roomForColour } from "../../html/code.js";
import { formulaToHast } from "../../html/maths.js";
import { printOwnHast } from "../../html/print.js";
import { LONGEST_TIP } from "../../html/tips.js";
import type { Section } from "../../model/book.js";
import { type Node, ROLES } from "../../model/nodes.js";
import { type Option, textOfField } from "../../model/option.js";
import type { Resolution } from "../../model/resolution.js";
import type { AnyNode } from "../../model/walk.js";

// Cautious guesses at the bytes of HTML that something becomes. Links need page names, so pages are cut first.

/** Under 500 kB, with room for the frame. */
export const PAGE_BUDGET = 440_000;

const TAG = 40;
const LINK = 160;
/** For each character of a formula that is not parsed yet. */
const MATHML = 40;

function count(pattern: RegExp, text: string): number {
  let found = 0;
  for (pattern.lastIndex = 0; pattern.test(text); ) found++;
  return found;
}

const ESCAPED = /[<>&"]/g;
const MARK = /[`*_|{\n]/g;
const LINK_MARK = /\]|:\/\/|\{option\}|\{manpage\}/g;
const WIDE = /[^\n -!#-%'-;=?-~]/;

const textWeight = (text: string): number =>
  WIDE.test(text) ? Buffer.byteLength(text) + 5 * count(ESCAPED, text) : text.length;

const codeWeight = (code: string): number => 2 * TAG + textWeight(code) + roomForColour(code);

export function weightOf(nodes: readonly Node[], resolution: Resolution): number {
  let weight = 0;
  for (const node of nodes) {
    const children =
      node.type === "link" || node.type === "phrase" ? resolution.contentOf(node) : (node as AnyNode).children;
    weight += ownWeight(node, resolution) + (children ? weightOf(children, resolution) : 0);
  }
  return weight;
}

function ownWeight(node: Node, resolution: Resolution): number {
  switch (node.type) {
    case "text":
    case "html":
      return textWeight(node.value);
    case "inlineCode":
      return TAG / 2 + textWeight(node.value);
    case "code":
      return (
        codeWeight(node.value) +
        (resolution.codeLinks.get(node)?.length ?? 0) * (LINK + LONGEST_TIP / 2) +
        (node.marked?.length ?? 0) * TAG
      );
    case "math":
    case "inlineMath":
      return Buffer.byteLength(printOwnHast([formulaToHast(node)]));
    case "role":
      return isOneOf(ROLES, node.name) ? LINK + 2 * textWeight(node.value) : TAG / 2 + textWeight(node.value);
    case "link":
    case "image":
      return LINK + resolution.urlOf(node).length;
    case "footnoteReference":
      return LINK;
    case "phrase":
    case "caption":
      return 0;
    default:
      return node.type === "div" && node.look === "listing" ? 0 : TAG;
  }
}

export const headingWeight = (section: Section, resolution: Resolution): number =>
  2 * LINK + 2 * (resolution.idOf(section) ?? "").length + weightOf(section.title, resolution);

function proseWeight(markdown: string): number {
  if (!/[^\w\n ,.()/:;-]/.test(markdown)) return TAG + 2 * markdown.length;
  if (/(```|~~~) *math/i.test(markdown)) return codeWeight(markdown) + MATHML * markdown.length;
  const listings = markdown.includes("```") ? codeWeight(markdown) : textWeight(markdown);
  return listings + (TAG / 2) * count(MARK, markdown) + LINK * count(LINK_MARK, markdown);
}

function valueWeight(value: unknown): number {
  if (value === undefined) return 0;
  const text = textOfField(value) || JSON.stringify(value);
  if (text.length < 8) return 4 * TAG;
  return TAG + (isRecord(value) && value._type === "literalMD" ? proseWeight(text) : codeWeight(text));
}

function filesWeight(files: unknown): number {
  let weight = 0;
  for (const file of Array.isArray(files) ? files : []) {
    const { name = file, url = file } = isRecord(file) ? file : {};
    weight += LINK + String(name).length + String(url).length;
  }
  return weight;
}

export function optionWeight({ id, fields }: Option): number {
  return (
    5 * TAG +
    4 * id.length +
    2 * textOfField(fields.type).length +
    proseWeight(textOfField(fields.description) + textOfField(fields.relatedPackages)) +
    valueWeight(fields.default) +
    valueWeight(fields.example) +
    filesWeight(fields.declarations) +
    filesWeight(fields.definitions)
  );
}

/** An item in a list of links to other pages. */
export const contentsLinkWeight = (label: string): number => 2 * TAG + 4 * label.length + TAG;
