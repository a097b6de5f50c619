import type { Section } from "../../book/model.js";
import { isRecord } from "../../read/json.js";
import { textOfField } from "../../read/options/entry.js";
import type { Option } from "../../read/options/list.js";
import type { Node } from "../../tree/nodes.js";
import { walk } from "../../tree/walk.js";
import { roomForColour } from "../../write/html/code.js";

// Cautious guesses at the bytes of HTML that something becomes. Links need page names, so pages are cut first.

/** Under 500 kB, with room for the frame. */
export const PAGE_BUDGET = 440_000;

const TAG = 40;
const LINK = 160;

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

export function weightOf(nodes: readonly Node[]): number {
  let weight = 0;
  walk(nodes, (node) => {
    switch (node.type) {
      case "text":
        weight += textWeight(node.value);
        break;
      case "inlineCode":
        weight += TAG / 2 + textWeight(node.value);
        break;
      case "code":
        weight += codeWeight(node.value);
        break;
      case "role":
        weight += LINK + 2 * textWeight(node.value);
        break;
      case "link":
      case "image":
        weight += LINK + node.url.length;
        break;
      default:
        weight += node.type === "footnoteReference" ? LINK : TAG;
    }
  });
  return weight;
}

export const headingWeight = ({ title, id }: Section): number => 2 * LINK + 2 * id.length + weightOf(title);

function proseWeight(markdown: string): number {
  if (!/[^\w\n ,.()/:;-]/.test(markdown)) return TAG + 2 * markdown.length;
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

export function optionWeight(option: Option): number {
  const { id, fields } = option;
  option.weight ??=
    5 * TAG +
    4 * id.length +
    2 * textOfField(fields.type).length +
    proseWeight(textOfField(fields.description) + textOfField(fields.relatedPackages)) +
    valueWeight(fields.default) +
    valueWeight(fields.example) +
    filesWeight(fields.declarations) +
    filesWeight(fields.definitions);
  return option.weight;
}

/** An entry in a list of links to other pages. */
export const contentsEntryWeight = (label: string): number => 2 * TAG + 4 * label.length + TAG;
