// What can stand anywhere, even in code, is settled here once: included text, index terms, and a picture's alternatives.

import { collapseSpace } from "../../core/common/strings.js";
import { type DocBookReading, isInlineElement, reportNotConverted } from "./inlines.js";
import { type Content, descendants, type Element, elementsIn, isBlank, textIn } from "./xml.js";

export const LISTING = /^(programlisting|screen|literallayout|synopsis|cmdsynopsis)$/;
const ONE_LINE = /^(title|subtitle|term|entry|td|th|member)$/;
const PICTURE = /^(imagedata|graphic|inlinegraphic)$/;
const WEB_IMAGE = /\.(svg|png|jpe?g|gif|webp|avif)$/i;

export function simplified(element: Element, reading: DocBookReading, isInListing = false): Element {
  const isVerbatim = isInListing || LISTING.test(element.name);
  const isInLine =
    ONE_LINE.test(element.name) ||
    isInlineElement(element) ||
    element.children.some((child) => typeof child === "string" && !isBlank(child));

  const includedText = (include: Element, href: string): Content[] => {
    const value = reading.files?.text(href, include) ?? "";
    if (isVerbatim) return [...idsOf(include), value];
    const line = value.trim();
    return [...idsOf(include), isInLine && !line.includes("\n") ? line : made("programlisting", include, [value])];
  };

  const replaced = (child: Content): Content[] => {
    if (typeof child === "string") return [child];
    const { name, attributes } = child;
    if (name === "indexterm") {
      const words = wordsIn(child);
      const hint = "remove the <indexterm>, or move its words into the text";
      if (words)
        reportNotConverted(child, `the index term "${words}" is left out, as there is no index`, hint, reading);
      return idsOf(child, ...descendants(child));
    }
    const isText = name === "textdata" || (PICTURE.test(name) && attributes.get("format") === "linespecific");
    if (name !== "include" && !isText) return [simplified(child, reading, isVerbatim && name !== "footnote")];
    const href = attributes.get(isText ? "fileref" : "href") ?? "";
    const [fallback] = elementsIn(child, "fallback");
    if (fallback && !reading.files?.exists(href)) return fallback.children.flatMap(replaced);
    if (!reading.files) {
      reportNotConverted(child, `"${href}" cannot be included here`, "write its content in place", reading);
      return [href];
    }
    if (isText || attributes.get("parse") === "text") return includedText(child, href);
    if (!isVerbatim) return [{ ...child, children: [] }];
    const message = `"${href}" is shown whole and with its tags, since it is included in a listing`;
    reportNotConverted(child, message, 'write the wanted part in place, or add parse="text"', reading);
    return includedText(child, href);
  };

  const result = { ...element, children: element.children.flatMap(replaced) };
  return /^(inline)?mediaobject$/.test(element.name) ? withOnePicture(result, reading) : result;
}

function made(name: string, { position }: Element, children: Content[]): Element {
  return { name, attributes: new Map(), children, position };
}

/** Links may still lead to what is left out. */
function idsOf(...elements: Element[]): Element[] {
  return elements.flatMap((element) => {
    const id = element.attributes.get("id");
    return id === undefined ? [] : [{ ...made("anchor", element, []), attributes: new Map([["id", id]]) }];
  });
}

function wordsIn(element: Element): string {
  const parts = element.children.map((child) => (typeof child === "string" ? child : ` ${textIn(child)} `));
  return collapseSpace(parts.join(""));
}

const pictureIn = (object: Element): Element | undefined => elementsIn(object, "imagedata")[0];
const fileIn = (object: Element): string => pictureIn(object)?.attributes.get("fileref") ?? "";

/** The objects are alternatives. The picture that suits a browser is kept, and a short text becomes its content. */
function withOnePicture(media: Element, reading: DocBookReading): Element {
  const objects = elementsIn(media, "imageobject").filter(pictureIn);
  const chosen =
    objects.find(({ attributes }) => /html|web/i.test(attributes.get("role") ?? "")) ??
    objects.find((object) => WEB_IMAGE.test(fileIn(object))) ??
    objects[0];
  if (!chosen) return media;
  const alt =
    elementsIn(media, "alt")[0] ??
    elementsIn(media, "textobject").find((object) => elementsIn(object).every(({ name }) => name === "phrase"));
  const picture = pictureIn(chosen) as Element;
  const children = media.children.flatMap((child): Content[] => {
    if (typeof child === "string") return [child];
    if (child === alt) return idsOf(alt, ...descendants(alt));
    if (child === chosen) {
      const described = { ...picture, children: [...picture.children, alt ? wordsIn(alt) : ""] };
      return [{ ...chosen, children: chosen.children.map((part) => (part === picture ? described : part)) }];
    }
    if (child.name !== "imageobject" || !pictureIn(child)) return [child];
    const message = `the image "${fileIn(child)}" is left out, as "${fileIn(chosen)}" shows the same`;
    reportNotConverted(child, message, 'to keep this one instead, give only its <imageobject> role="html"', reading);
    const left = pictureIn(child) as Element;
    return [...idsOf(child, left), ...child.children.filter((part) => part !== left)];
  });
  return { ...media, children };
}
