import type * as hast from "hast";
import { find, html, type Info, type Schema, svg } from "property-information";
import type * as xast from "xast";
import { toXml } from "xast-util-to-xml";
import { legalInXml } from "./markup.js";

const NAMESPACES = new Map([
  ["html", "http://www.w3.org/1999/xhtml"],
  ["math", "http://www.w3.org/1998/Math/MathML"],
  ["svg", "http://www.w3.org/2000/svg"],
]);
const VOID_ELEMENT = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

/** The `>` of a `]]>`, whose start may be in the text before. */
const MAY_END_CDATA = /(?<=^|\])>/;

/** The only raw nodes are those that this file makes. */
const WITH_RAW = { allowDangerousXml: true };
const SELF_CLOSING = { ...WITH_RAW, closeEmptyElements: true, tightClose: true };

/** Escapes text for XML, since the serialiser lets through `]]>` and some characters that XML forbids. */
export function xmlText(value: string): xast.ElementContent[] {
  // Most texts have nothing to escape, and the serialiser is slow to find that out.
  if (!/[^\n -%'-;=?-~]/.test(value)) return [{ type: "raw", value }];
  const text = legalInXml(value);
  if (!text.includes(">")) return [{ type: "text", value: text }];
  return text.split(MAY_END_CDATA).flatMap((value, index): xast.ElementContent[] => [
    { type: "raw", value: index > 0 ? "&gt;" : "" },
    { type: "text", value },
  ]);
}

export const xmlElement = (
  name: string,
  attributes: xast.Attributes,
  content: string | xast.ElementContent[] = [],
): xast.Element => ({
  type: "element",
  name,
  attributes,
  children: typeof content === "string" ? xmlText(content) : content,
});

export const printXmlDocument = (root: xast.Element): string =>
  `<?xml version="1.0" encoding="UTF-8"?>\n${toXml(root, SELF_CLOSING)}\n`;

const htmlAttributes = new Map<string, Info>();

function attributeOf(property: string, schema: Schema): Info {
  if (schema === svg) return find(svg, property);
  if (!htmlAttributes.has(property)) htmlAttributes.set(property, find(html, property));
  return htmlAttributes.get(property) as Info;
}

function elementToXast({ tagName, properties, children }: hast.Element, around: Schema): xast.ElementContent {
  const schema = tagName === "svg" ? svg : around;
  const attributes: xast.Attributes = NAMESPACES.has(tagName) ? { xmlns: NAMESPACES.get(tagName) } : {};
  if (tagName === "svg") attributes["xmlns:xlink"] = "http://www.w3.org/1999/xlink";
  for (const property in properties) {
    const value = properties[property];
    if (value == null || value === false) continue;
    const { attribute, commaSeparated } = attributeOf(property, schema);
    const written = Array.isArray(value) ? value.join(commaSeparated ? ", " : " ") : String(value);
    attributes[attribute] = value === true ? "" : legalInXml(written);
  }
  const made = xmlElement(tagName, attributes, toXast(children, tagName === "foreignObject" ? html : schema));
  // Only void elements self-close, so that an HTML parser reads the page the same way.
  return VOID_ELEMENT.test(tagName) ? { type: "raw", value: toXml(made, SELF_CLOSING) } : made;
}

const MOST_KEPT_TAGS = 1000;
const tagsByLook = new Map<string, xast.ElementContent[]>();

/** The cached opening and closing tags of an element with at most a class. The serialiser is slow at attributes. */
function keptTagsOf(node: hast.Element, schema: Schema): xast.ElementContent[] | undefined {
  const { tagName, properties } = node;
  for (const property in properties) if (property !== "className") return undefined;
  if (schema !== html || tagName === "svg" || VOID_ELEMENT.test(tagName)) return undefined;
  const look = `${tagName} ${JSON.stringify(properties.className)}`;
  if (!tagsByLook.has(look) && tagsByLook.size < MOST_KEPT_TAGS) {
    const tags = toXml(elementToXast({ ...node, children: [] }, schema)).split(/(?=<\/)/);
    tagsByLook.set(
      look,
      tags.map((value) => ({ type: "raw", value })),
    );
  }
  return tagsByLook.get(look);
}

function toXast(
  nodes: readonly hast.RootContent[],
  schema: Schema,
  result: xast.ElementContent[] = [],
): xast.ElementContent[] {
  for (const node of nodes) {
    if (node.type === "text") for (const part of xmlText(node.value)) result.push(part);
    if (node.type !== "element") continue;
    const [opening, closing] = keptTagsOf(node, schema) ?? [];
    result.push(opening ?? elementToXast(node, schema));
    if (closing) toXast(node.children, schema, result).push(closing);
  }
  return result;
}

/** Prints elements and text as XML. Raw HTML must have been parsed. */
export const printXhtml = (nodes: readonly hast.RootContent[]): string =>
  toXml({ type: "root", children: toXast(nodes, html) }, WITH_RAW);
