import type * as hast from "hast";
import { escapeHtml } from "./markup.js";

const VOID_ELEMENTS = new Set(["br", "col", "hr", "img", "input", "source", "wbr"]);

/** hast's names for the attributes that we make or let through, where they differ by more than letter case. */
const ATTRIBUTES = new Map([
  ["className", "class"],
  ["htmlFor", "for"],
  ["acceptCharset", "accept-charset"],
]);

const COMMA_SEPARATED = new Set(["accept", "coords"]);

function attributeOf(property: string): string {
  const dashed = property.startsWith("data") ? property.replace(/[A-Z]/g, "-$&") : property;
  const name = dashed.replace(/^aria/, "aria-").toLowerCase();
  ATTRIBUTES.set(property, name);
  return name;
}

function printAttribute(property: string, value: NonNullable<hast.Properties[string]>): string {
  const name = ATTRIBUTES.get(property) ?? attributeOf(property);

  if (typeof value === "boolean") return value ? ` ${name}=""` : "";
  // Nearly every list is a single class.
  const isList = typeof value === "object" && value.length !== 1;
  const one = typeof value === "object" ? value[0] : value;
  const written = isList ? value.join(COMMA_SEPARATED.has(property) ? ", " : " ") : String(one);
  return ` ${name}="${escapeHtml(written)}"`;
}

const tags = new Map<string, { start: string; end: string }>();

/** A page has few kinds of tag, and is put together faster from whole ones. */
function tagsOf(tagName: string): { start: string; end: string } {
  let known = tags.get(tagName);
  if (!known) {
    known = { start: `<${tagName}>`, end: `</${tagName}>` };
    tags.set(tagName, known);
  }
  return known;
}

/**
 * Prints the hast that docbuild's own handlers make. It knows nothing of SVG, scripts or comments, and is several
 * times as fast as rehype-stringify, which takes over for whatever a plugin has touched. A property test holds them equal.
 */
export function printOwnHast(nodes: readonly hast.RootContent[]): string {
  let result = "";
  for (const node of nodes) {
    if (node.type === "text") result += escapeHtml(node.value);
    // Only a plugin makes raw nodes, and then this only tells a size.
    else if (node.type === "raw") result += node.value;
    else if (node.type === "element") {
      const { tagName, properties, children } = node;
      let attributes = "";
      for (const property in properties) {
        const value = properties[property];
        if (value != null) attributes += printAttribute(property, value);
      }
      if (children.length === 0 && VOID_ELEMENTS.has(tagName)) result += `<${tagName}${attributes}/>`;
      else {
        const { start, end } = tagsOf(tagName);
        result += (attributes ? `<${tagName}${attributes}>` : start) + printOwnHast(children) + end;
      }
    }
  }
  return result;
}
