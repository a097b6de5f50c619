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
  const written = typeof value === "object" ? value.join(COMMA_SEPARATED.has(property) ? ", " : " ") : String(value);
  return ` ${name}="${escapeHtml(written)}"`;
}

/**
 * Prints the hast that docbuild's own handlers make. It knows nothing of SVG, scripts or comments, and is several
 * times as fast as rehype-stringify, which takes over for whatever a plugin has touched. A property test holds them equal.
 */
export function printOwnHast(nodes: readonly hast.RootContent[]): string {
  let result = "";
  for (const node of nodes) {
    if (node.type === "text") result += escapeHtml(node.value);
    else if (node.type === "element") {
      const { tagName, properties, children } = node;
      result += `<${tagName}`;
      for (const property in properties) {
        const value = properties[property];
        if (value != null) result += printAttribute(property, value);
      }
      result += children.length === 0 && VOID_ELEMENTS.has(tagName) ? "/>" : `>${printOwnHast(children)}</${tagName}>`;
    }
  }
  return result;
}
