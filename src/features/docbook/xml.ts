import { parseXml, XmlElement, XmlError, XmlText } from "@rgrove/parse-xml";
import createMarkdownIt from "markdown-it";
import type { Position } from "unist";
import { LIMITS } from "../../core/common/limits.js";
import type { Fault } from "../../core/diagnostics/collector.js";
import { Lines, type Range } from "../../core/diagnostics/lines.js";

/** An element, by its name without a namespace prefix. */
export interface Element {
  name: string;
  /** By their names without a prefix too, so `xml:id` is `id`. */
  attributes: Map<string, string>;
  children: Content[];
  /** Of its name in its opening tag. */
  position: Position;
}

export type Content = Element | string;

const ENTITY = /<!ENTITY\s+(%\s+)?([^\s"'<>]+)\s+(?:(SYSTEM|PUBLIC)\b|"([^"]*)"|'([^']*)')/g;
const MOST_ENTITY_TEXT = 2 ** 22;

class Refusal extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

/** Parses XML. `shift` is how much was put before the text that faults should point into. */
export function parseElement(xml: string, shift = 0): Element | Fault {
  try {
    const { root } = parseXml(xml, { includeOffsets: true, resolveUndefinedEntity: entityResolver(xml) });
    return convert(root as XmlElement, new Lines(xml.slice(shift)), shift, 0);
  } catch (error) {
    if (error instanceof Refusal) return error.fault;
    if (error instanceof RangeError) return tooDeep({ offset: 0, length: 0 });
    if (!(error instanceof XmlError)) throw error;
    const message = `this is not well-formed XML: ${error.message.replace(/ \(line \d+.*/s, "")}`;
    const at = { offset: Math.max(0, error.pos - shift), length: 1 };
    return { code: "invalid-xml", message, at, hint: "close every element, and write < as &lt; and & as &amp;" };
  }
}

const tooDeep = (at: Range): Fault => ({
  code: "nesting-too-deep",
  message: `elements nest more than ${LIMITS.nesting} levels deep`,
  at,
  hint: "flatten them",
});

/** Entities that the file defines as text, and HTML's. One that names another file is refused, never read. */
function entityResolver(xml: string): (reference: string) => string | undefined {
  const values = new Map<string, string>();
  // A listing may show declarations, in a CDATA section.
  const [start = ""] = xml.split("<![CDATA[", 1);
  const doctype = start.includes("<!DOCTYPE") ? start.slice(0, start.search(/\]\s*>/) + 1) : "";
  for (const { 0: written, 2: name, 3: external, 4: double, 5: single, index } of doctype.matchAll(ENTITY)) {
    const value = double ?? single ?? "";
    const at = { offset: index, length: written.length };
    if (external || value.includes("<")) {
      const message = `the entity "${name}" ${external ? "names another file, which is never read" : "holds markup"}`;
      throw new Refusal({ code: "invalid-xml", message, at, hint: "write its content in place, or use xi:include" });
    }
    values.set(`&${name};`, value);
  }
  let budget = MOST_ENTITY_TEXT;
  const expand = (reference: string, depth = 0): string | undefined => {
    const value = values.get(reference);
    if (value === undefined) return decodeHtmlEntity(reference);
    budget -= value.length + 1;
    if (budget < 0 || depth > LIMITS.nesting) {
      throw new Refusal({
        code: "limit-exceeded",
        message: "entities expand without end",
        hint: "write their text in place",
      });
    }
    return value.replace(/&[^\s&;]+;/g, (inner) => expand(inner, depth + 1) ?? inner);
  };
  return (reference) => expand(reference);
}

let unescapeAll: ((text: string) => string) | undefined;

function decodeHtmlEntity(reference: string): string | undefined {
  unescapeAll ??= createMarkdownIt("zero").utils.unescapeAll;
  const decoded = unescapeAll(reference);
  return decoded === reference ? undefined : decoded;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

function convert(element: XmlElement, lines: Lines, shift: number, depth: number): Element {
  const at = { offset: Math.max(0, element.start - shift), length: element.name.length + 1 };
  if (depth > LIMITS.nesting) throw new Refusal(tooDeep(at));
  const children = element.children.flatMap((child): Content[] => {
    if (child instanceof XmlElement) return [convert(child, lines, shift, depth + 1)];
    return child instanceof XmlText ? [child.text] : [];
  });
  const written = Object.entries(element.attributes).filter(([name]) => !name.startsWith("xmlns"));
  const attributes = new Map(written.map(([name, value]) => [localName(name), value]));
  return { name: localName(element.name), attributes, children, position: lines.positionOf(at) };
}

export const elementsIn = ({ children }: Element, ...names: string[]): Element[] =>
  children.filter(
    (child): child is Element => typeof child !== "string" && (!names.length || names.includes(child.name)),
  );

export const descendants = (element: Element): Element[] =>
  elementsIn(element).flatMap((child) => [child, ...descendants(child)]);

export const isBlank = (content: Content): boolean => typeof content === "string" && !/[^ \t\n]/.test(content);

export const textIn = (content: Content): string =>
  typeof content === "string" ? content : content.children.map(textIn).join("");
