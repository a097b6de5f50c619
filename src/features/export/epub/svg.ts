import { parseXml, XmlElement, XmlError, XmlText } from "@rgrove/parse-xml";
import type { Element, ElementContent } from "xast";
import { printXmlDocument, xmlElement, xmlText } from "../../../core/html/xml.js";

/** An SVG image without scripts, a doctype or references to other files. Undefined if it is no SVG. */
export function inertSvg(bytes: Buffer): Buffer | undefined {
  try {
    const { root } = parseXml(bytes.toString());
    return root && /^(\w+:)?svg$/.test(root.name) ? Buffer.from(printXmlDocument(inert(root))) : undefined;
  } catch (error) {
    if (error instanceof XmlError || error instanceof RangeError) return undefined;
    throw error;
  }
}

const isActive = ([name, value]: [string, string]): boolean =>
  /^on/i.test(name) || (/(^|:)(href|src)$/.test(name) && !/^(#|data:image\/)/.test(value));

function inert({ name, attributes, children }: XmlElement): Element {
  const content = children.flatMap((child): ElementContent[] => {
    if (child instanceof XmlText) return xmlText(child.text);
    return child instanceof XmlElement && !/(^|:)script$/.test(child.name) ? [inert(child)] : [];
  });
  const kept = Object.entries(attributes).filter((attribute) => !isActive(attribute));
  return xmlElement(name, Object.fromEntries(kept), content);
}
