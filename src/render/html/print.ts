import type * as hast from "hast";
import { find, html as htmlSchema, type Info } from "property-information";
import { escapeHtml } from "./markup.js";

const VOID_ELEMENTS = new Set(["br", "col", "hr", "img", "input", "source", "wbr"]);

const attributes = new Map<string, Info>();

function printAttribute(property: string, value: hast.Properties[string]): string {
  let info = attributes.get(property);
  if (!info) {
    info = find(htmlSchema, property);
    attributes.set(property, info);
  }
  if (typeof value === "string") return ` ${info.attribute}="${escapeHtml(value)}"`;
  if (typeof value === "boolean") return value ? ` ${info.attribute}=""` : "";
  const list = Array.isArray(value) ? value : [value];
  return ` ${info.attribute}="${escapeHtml(list.length === 1 ? String(list[0]) : list.join(info.commaSeparated ? ", " : " "))}"`;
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

/** Prints any hast. Raw nodes come from plugins, which are trusted. */
export async function printAnyHast(tree: hast.Root): Promise<string> {
  const [{ unified }, { default: rehypeStringify }] = await Promise.all([
    import("unified"),
    import("rehype-stringify"),
  ]);
  const settings = { allowDangerousHtml: true, closeSelfClosing: true, tightSelfClosing: true };
  return unified().use(rehypeStringify, settings).stringify(tree);
}
