import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { parseXml, XmlElement, XmlError, XmlText } from "@rgrove/parse-xml";
import type { Element, ElementContent } from "xast";
import { folderOf, isAbsoluteUrl, splitUrl } from "../../../core/common/url.js";
import { printXmlDocument, xmlElement, xmlText } from "../../../core/html/xml.js";
import { copiesOf, type Manual } from "../../../core/model/manual.js";
import type { ManifestItem } from "./package.js";

/** The file signatures of the raster formats that every e-reader shows. */
const RASTER_STARTS = Object.entries({ png: /^\x89PNG/, jpeg: /^\xff\xd8\xff/, gif: /^GIF8/, webp: /^RIFF.{4}WEBP/s });

/** The images that a book's pages show, each stored once. */
export class Images {
  readonly items: ManifestItem[] = [];
  readonly #files: Map<string, string>;
  readonly #names = new Map<string, string | undefined>();

  constructor(manual: Manual) {
    this.#files = copiesOf(manual);
  }

  /**
   * Adds the image that `page` refers to as `url`, and returns its name in the book. Undefined if the book cannot hold
   * it.
   */
  add(url: string, page: string): string | undefined {
    const key = isAbsoluteUrl(url) ? url : posix.join(folderOf(page), splitUrl(url).path);
    if (!this.#names.has(key)) {
      const file = this.#files.get(key);
      const bytes = file ? readFileSync(file) : bytesOfDataUrl(url);
      this.#names.set(key, bytes && this.#store(bytes));
    }
    return this.#names.get(key);
  }

  #store(original: Buffer): string | undefined {
    const raster = RASTER_STARTS.find(([, start]) => start.test(original.toString("latin1", 0, 12)))?.[0];
    const bytes = raster ? original : inertSvg(original);
    if (!bytes) return undefined;
    const name = `image-${this.items.length + 1}.${raster ?? "svg"}`;
    this.items.push({ name, type: `image/${raster ?? "svg+xml"}`, bytes });
    return name;
  }
}

function bytesOfDataUrl(url: string): Buffer | undefined {
  const encoded = /^data:image\/[^,]*;base64,(.*)/is.exec(url)?.[1];
  return encoded ? Buffer.from(encoded, "base64") : undefined;
}

/** An SVG image without scripts, a doctype or references to other files. Undefined if it is no SVG. */
function inertSvg(bytes: Buffer): Buffer | undefined {
  try {
    const { root } = parseXml(bytes.toString());
    return root && /^(\w+:)?svg$/.test(root.name) ? Buffer.from(printXmlDocument(withoutScripts(root))) : undefined;
  } catch (error) {
    if (error instanceof XmlError || error instanceof RangeError) return undefined;
    throw error;
  }
}

const isActive = ([name, value]: [string, string]): boolean =>
  /^on/i.test(name) || (/(^|:)(href|src)$/.test(name) && !/^(#|data:image\/)/.test(value));

function withoutScripts({ name, attributes, children }: XmlElement): Element {
  const content = children.flatMap((child): ElementContent[] => {
    if (child instanceof XmlText) return xmlText(child.text);
    return child instanceof XmlElement && !/(^|:)script$/.test(child.name) ? [withoutScripts(child)] : [];
  });
  const kept = Object.entries(attributes).filter((attribute) => !isActive(attribute));
  return xmlElement(name, Object.fromEntries(kept), content);
}
