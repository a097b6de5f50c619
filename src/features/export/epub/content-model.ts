// Browsers forgive any HTML, and a book must be valid. These are the rules that raw HTML and plugins may break.
import type { Element, Properties } from "hast";
import { element, type Hast } from "../../../core/html/hast.js";

const setOf = (names: string): Set<string> => new Set(names.split(" "));

const HEADINGS = "h1 h2 h3 h4 h5 h6";
const INLINE = setOf("a abbr b br cite code del em i img ins kbd mark q s samp small span strong sub sup u var wbr");
const BLOCK = setOf(`aside blockquote div dl figure hr ol p pre section table ul ${HEADINGS}`);
const HOLDS_ONLY_INLINES = setOf(`p pre ${HEADINGS}`);
const STAND_INS = new Map(Object.entries({ tt: "code", strike: "s", picture: "span", font: "span", big: "span" }));

/** The allowed children of lists and tables. Any other child is wrapped in the first allowed tag. */
const PARTS = new Map(
  Object.entries({
    ul: ["li"],
    ol: ["li"],
    dl: ["dd", "dt"],
    table: ["tbody", "thead", "tfoot"],
    thead: ["tr"],
    tbody: ["tr"],
    tfoot: ["tr"],
    tr: ["td", "th"],
  }),
);

const holdsOnlyInlines = (tagName: string): boolean => INLINE.has(tagName) || HOLDS_ONLY_INLINES.has(tagName);

/** The tag under which an element may stand here. `<details>` becomes a plain block, since few readers can open one. */
export function allowedTag(tagName: string, parent: string): string {
  if (INLINE.has(tagName) || PARTS.get(parent)?.includes(tagName)) return tagName;
  if (tagName === "figcaption" && parent === "figure") return tagName;
  return STAND_INS.get(tagName) ?? (holdsOnlyInlines(parent) ? "span" : BLOCK.has(tagName) ? tagName : "div");
}

/** Gives a list or a table the parts that it must have. */
export function withParts(tagName: string, children: Hast[]): Hast[] {
  const parts = PARTS.get(tagName);
  if (!parts) return children;
  const [wrapper = ""] = parts;
  const result = children
    .filter((child) => child.type !== "text" || child.value.trim())
    .map((child) =>
      child.type === "element" && parts.includes(child.tagName)
        ? child
        : element(wrapper, {}, withParts(wrapper, [child])),
    );
  if (tagName === "dl" && result[0]?.tagName === "dd") result.unshift(element("dt", {}));
  if (tagName === "dl" && result.at(-1)?.tagName === "dt") result.push(element("dd", {}));
  return result;
}

/** The allowed attributes, each with the tags that may have it and its valid values. */
const OWN_PROPERTIES = new Map<string, [tags: RegExp, values: RegExp]>([
  ["width", [/^img$/, /^\d+$/]],
  ["height", [/^img$/, /^\d+$/]],
  ["start", [/^ol$/, /^-?\d+$/]],
  ["colSpan", [/^t[dh]$/, /^[1-9]\d*$/]],
  ["rowSpan", [/^t[dh]$/, /^\d+$/]],
  ["dir", [/./, /^(ltr|rtl|auto)$/]],
  ["lang", [/./, /^[a-z]{2,8}(-[a-z\d]{1,8})*$/i]],
  ["role", [/^div$/, /^note$/]],
]);

/** The attributes of an element that are valid in EPUB. The caller handles ids and URLs. */
export function allowedProperties({ properties }: Element, tagName: string): Properties {
  const kept: Properties = {};
  for (const name in properties) {
    const value = properties[name];
    const rule = OWN_PROPERTIES.get(name);
    if (name === "className" || name === "title" || (rule?.[0].test(tagName) && rule[1].test(String(value))))
      kept[name] = value;
  }
  if (properties.align) kept.className = [kept.className ?? [], `align-${properties.align}`].flat().map(String);
  return kept;
}
