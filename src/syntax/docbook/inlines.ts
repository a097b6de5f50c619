import { encodeUrlPart } from "../../common/url.js";
import type { Fault } from "../../diagnostics/collector.js";
import { rangeOf } from "../../diagnostics/lines.js";
import {
  anchor,
  type Block,
  type FootnoteDefinition,
  type Inline,
  inlineCode,
  type RoleName,
  text,
} from "../../model/nodes.js";
import { roleValue } from "../../model/text.js";
import { type Content, descendants, type Element, elementsIn, textIn } from "./xml.js";

/** The files that `xi:include` may name. */
export interface IncludedFiles {
  exists(href: string): boolean;
  text(href: string, asker: Element): string;
}

/** What reading one DocBook text keeps track of. */
export interface DocBookReading {
  faults: Fault[];
  notes: FootnoteDefinition[];
  /** Makes footnote labels differ between files. */
  notePrefix: string;
  /** The number of each `<co>` that has an id. */
  callouts: Map<string, number>;
  blocksOf(content: Content[]): Block[];
  /** Absent in an option's description. */
  files?: IncludedFiles;
}

const ROLES = new Map<string, RoleName>([
  ["option", "option"],
  ["command", "command"],
  ["filename", "file"],
  ["envar", "env"],
  ["varname", "var"],
  ["replaceable", "var"],
  ["parameter", "var"],
]);

const words = (list: string): Set<string> => new Set(list.split(" "));
const CODE = words(
  "literal code function constant type classname methodname package uri userinput computeroutput prompt systemitem tag token symbol property markup errorcode errorname returnvalue structname structfield arg",
);
const ITALIC = words("emphasis citetitle firstterm foreignphrase glossterm wordasword");
const PLAIN = words(
  "phrase application productname acronym abbrev trademark orgname personname firstname surname guimenu guimenuitem guibutton guilabel superscript subscript optional refentrytitle manvolnum inlinemediaobject imageobject textobject indexterm primary secondary year holder",
);
/** Fields, which have no space between them in the source. */
const SPACED = words("firstname surname year holder primary secondary textobject");
const OTHER = words(
  "menuchoice link ulink xref citerefentry quote keycap keycombo email footnote anchor imagedata sbr co",
);

export const isInlineElement = ({ name }: Element): boolean =>
  ROLES.has(name) || CODE.has(name) || ITALIC.has(name) || PLAIN.has(name) || OTHER.has(name);

export function reportUnknown({ name, position }: Element, reading: DocBookReading): void {
  const at = rangeOf({ position });
  const message = `docbuild does not know the element <${name}>, so only its text is kept`;
  reading.faults.push({ code: "unknown-element", message, at, hint: "check how the result reads" });
}

export function anchorsOf(...elements: Element[]): Inline[] {
  return elements.flatMap(({ attributes, position }) =>
    attributes.has("id") ? [anchor(attributes.get("id") as string, position)] : [],
  );
}

/** Code cannot hold emphasis, so a placeholder in it is written `<name>`, as option names have it. */
export function codeText(content: Content, special?: (element: Element) => string | undefined): string {
  if (typeof content === "string") return content;
  const { name, attributes, children } = content;
  const replaced = special?.(content);
  if (replaced !== undefined) return replaced;
  if (/^(cmdsynopsis|group)$/.test(name)) {
    const parts = children.map((child) => codeText(child, special).trim()).filter(Boolean);
    return name === "group" ? `{${parts.join(" | ")}}` : parts.join(" ");
  }
  const inner = children.map((child) => codeText(child, special)).join("");
  if (name === "replaceable") return `<${inner}>`;
  if (name === "arg" && attributes.get("choice") === "opt") return `[${inner}]`;
  return inner || (attributes.get("href") ?? attributes.get("linkend") ?? "");
}

export function inlinesOf(content: readonly Content[], reading: DocBookReading): Inline[] {
  return content.flatMap((item): Inline[] => {
    if (typeof item === "string")
      return [text(item.replace(/[ \t\n]+/g, (space) => (space.includes("\n") ? "\n" : " ")))];
    const inlines = inlineFor(item, reading);
    for (const node of inlines) node.position ??= item.position;
    const href = item.name === "link" ? undefined : item.attributes.get("href");
    const linked: Inline[] = href ? [{ type: "link", url: href, position: item.position, children: inlines }] : inlines;
    return item.name === "footnote" ? inlines : [...anchorsOf(item), ...linked];
  });
}

function inlineFor(element: Element, reading: DocBookReading): Inline[] {
  const { name, attributes } = element;
  const inner = (): Inline[] => inlinesOf(element.children, reading);
  if (ROLES.has(name) || CODE.has(name)) return codeFor(element, reading);
  if (ITALIC.has(name)) {
    const type = /bold|strong/.test(attributes.get("role") ?? "") ? "strong" : "emphasis";
    const [before, after] = [/^\s/, /\s$/].map((edge) => (edge.test(textIn(element)) ? [text(" ")] : []));
    return [...(before ?? []), { type, children: trimmed(inner()) }, ...(after ?? [])];
  }
  switch (name) {
    case "link":
    case "ulink":
    case "xref": {
      const id = attributes.get("linkend");
      const url = id ? `#${encodeUrlPart(id)}` : (attributes.get("href") ?? attributes.get("url") ?? "");
      const children = trimmed(inner());
      return [{ type: "link", url, children: children.length > 0 || url.startsWith("#") ? children : [text(url)] }];
    }
    case "email":
      return [{ type: "link", url: `mailto:${textIn(element).trim()}`, children: trimmed(inner()) }];
    case "citerefentry": {
      const [title, volume] = ["refentrytitle", "manvolnum"].map((part) =>
        elementsIn(element, part).map(textIn).join("").trim(),
      );
      const value = roleValue("manpage", volume ? `${title}(${volume})` : textIn(element).trim());
      return [{ type: "role", name: "manpage", value }];
    }
    case "quote":
      return [text("“"), ...trimmed(inner()), text("”")];
    case "keycap":
      return [{ type: "span", isKey: true, children: trimmed(inner()) }];
    case "keycombo":
    case "menuchoice": {
      const joint = name === "keycombo" ? "+" : " → ";
      return elementsIn(element).flatMap((item, index) => [
        ...(index ? [text(joint)] : []),
        ...inlinesOf([item], reading),
      ]);
    }
    case "imagedata":
      return [{ type: "image", url: attributes.get("fileref") ?? "", alt: "" }];
    case "superscript":
    case "subscript":
      return [text(name === "superscript" ? "^" : "_"), ...inner()];
    case "sbr":
      return [{ type: "break" }];
    case "footnote": {
      const number = reading.notes.length + 1;
      const identifier = attributes.get("id") ?? `${reading.notePrefix}${number}`;
      const { position } = element;
      const note: FootnoteDefinition = { type: "footnoteDefinition", identifier, number, children: [], position };
      reading.notes.push(note);
      note.children = reading.blocksOf(element.children);
      return [{ type: "footnoteReference", identifier, number }];
    }
    default:
      if (!isInlineElement(element)) reportUnknown(element, reading);
      return SPACED.has(name) ? [text(" "), ...inner(), text(" ")] : inner();
  }
}

function codeFor(element: Element, reading: DocBookReading): Inline[] {
  const inside = descendants(element);
  if (inside.some(({ name }) => /^(link|xref|footnote)$/.test(name))) return inlinesOf(element.children, reading);
  const value = element.children
    .map((child) => codeText(child))
    .join("")
    .replace(/\s+/g, " ")
    .trim();
  const role = ROLES.get(element.name);
  const code: Inline = role ? { type: "role", name: role, value } : inlineCode(value);
  return [...anchorsOf(...inside), ...(value ? [code] : [])];
}

/** Joins neighbouring texts, and drops the white space at both ends. */
export function trimmed(inlines: Inline[]): Inline[] {
  const joined: Inline[] = [];
  for (const node of inlines) {
    const last = joined.at(-1);
    // Markdown cannot write two code spans that touch.
    if (node.type === "inlineCode" && last?.type === "inlineCode")
      joined[joined.length - 1] = inlineCode(last.value + node.value);
    else if (node.type !== "text" || last?.type !== "text") joined.push(node);
    else
      joined[joined.length - 1] = text(
        last.value + (/[ \n]$/.test(last.value) ? node.value.replace(/^[ \n]/, "") : node.value),
      );
  }
  const isAnchor = (node: Inline): boolean => node.type === "span" && node.children.length === 0;
  const first = joined.findIndex((node) => !isAnchor(node));
  return joined.flatMap((node, index): Inline[] => {
    if (node.type !== "text") return [node];
    const started = index === first ? node.value.trimStart() : node.value;
    const value = index === joined.length - 1 ? started.trimEnd() : started;
    return value ? [text(value)] : [];
  });
}
