import type { Section } from "../../book/model.js";
import { textOfField } from "../../read/options/entry.js";
import type { Option } from "../../read/options/list.js";
import type { Node } from "../../tree/nodes.js";
import { walk } from "../../tree/walk.js";

// Cautious guesses at the bytes of HTML that something becomes. Links need page names, so pages are cut first.

/** Under 500 kB, with room for the frame. */
export const PAGE_BUDGET = 440_000;

const TAG = 40;
const LINK = 160;
const HIGHLIGHTED_TOKEN = 36;

function count(pattern: RegExp, text: string): number {
  let found = 0;
  for (pattern.lastIndex = 0; pattern.test(text); ) found++;
  return found;
}

const ESCAPED = /[<>&"]/g;
/** Where a colour may start. */
const TOKEN = /(?<!\w)\d|["'#=$<]|\b(?:true|false|null|let|in|with|if|then|else|inherit|rec)\b|(?<![\w/])[.~]?\/\w/g;
const MARK = /[`*_|{\n]/g;
const LINK_MARK = /\]|:\/\/|\{option\}|\{manpage\}/g;

const textWeight = (text: string): number => Buffer.byteLength(text) + 5 * count(ESCAPED, text);

const codeWeight = (code: string): number => 2 * TAG + textWeight(code) + HIGHLIGHTED_TOKEN * count(TOKEN, code);

export function weightOf(nodes: readonly Node[]): number {
  let weight = 0;
  walk(nodes, (node) => {
    if (node.type === "text") weight += textWeight(node.value);
    else if (node.type === "code")
      weight +=
        node.lang && node.lang !== "nix"
          ? Math.max(codeWeight(node.value), 4 * node.value.length)
          : codeWeight(node.value);
    else if (node.type === "link" || node.type === "image") weight += LINK + node.url.length;
    else if (node.type === "role" || node.type === "footnoteReference")
      weight += LINK + ("value" in node ? 2 * node.value.length : 0);
    else weight += TAG + ("value" in node ? textWeight(node.value) : 0);
  });
  return weight;
}

export const headingWeight = ({ title, id }: Section): number => 2 * LINK + 2 * id.length + weightOf(title);

function proseWeight(markdown: string): number {
  const listings = markdown.includes("```") ? codeWeight(markdown) : textWeight(markdown);
  return listings + (TAG / 2) * count(MARK, markdown) + LINK * count(LINK_MARK, markdown);
}

function valueWeight(value: unknown): number {
  if (value === undefined) return 0;
  const text = textOfField(value) || JSON.stringify(value);
  return text.length < 8
    ? 4 * TAG
    : TAG + codeWeight(text) + ((value as { _type?: string } | null)?._type === "literalMD" ? proseWeight(text) : 0);
}

function filesWeight(files: unknown): number {
  const weigh = (file: unknown): number => LINK + 2 * (typeof file === "string" ? file : JSON.stringify(file)).length;
  return Array.isArray(files) ? files.reduce((sum, file) => sum + weigh(file), TAG) : 0;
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
