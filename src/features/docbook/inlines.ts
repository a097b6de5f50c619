import { collapseSpace } from "../../core/common/strings.js";
import { encodeUrlPart } from "../../core/common/url.js";
import type { Fault } from "../../core/diagnostics/collector.js";
import { rangeOf } from "../../core/diagnostics/lines.js";
import {
  anchor,
  type Block,
  type FootnoteDefinition,
  type Inline,
  inlineCode,
  type RoleName,
  text,
} from "../../core/model/nodes.js";
import { roleValue } from "../../core/model/text.js";
import { walk } from "../../core/model/walk.js";
import { type Content, descendants, type Element, isBlank, textIn } from "./xml.js";

/** The files that `xi:include` may name. */
export interface IncludedFiles {
  exists(href: string): boolean;
  text(href: string, include: Element): string;
}

/** What reading one DocBook text keeps track of. */
export interface DocBookReading {
  faults: Fault[];
  notes: FootnoteDefinition[];
  /** The `<footnote>` elements that the XML file has had so far, by their ids. */
  noteElements: Map<string, Element>;
  /** How many footnotes the XML file has had so far. */
  noteCount: number;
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

const setOf = (list: string): Set<string> => new Set(list.split(" "));
const CODE = setOf(
  "literal code function constant type classname methodname package uri userinput computeroutput prompt systemitem tag token symbol property markup errorcode errorname returnvalue structname structfield arg",
);
const ITALIC = setOf("emphasis citetitle firstterm foreignphrase glossterm wordasword");
const PLAIN = setOf(
  "phrase application productname acronym abbrev trademark orgname personname firstname surname guimenu guimenuitem guibutton guilabel superscript subscript optional refentrytitle manvolnum inlinemediaobject imageobject textobject alt videoobject audioobject year holder",
);
/** Fields, which have no space between them in the source. */
const SPACED = setOf("firstname surname year holder textobject alt");
const OTHER = setOf(
  "menuchoice link ulink xref citerefentry quote keycap keycombo email footnote footnoteref anchor imagedata graphic inlinegraphic videodata audiodata sbr co",
);

export const isInlineElement = ({ name }: Element): boolean =>
  ROLES.has(name) || CODE.has(name) || ITALIC.has(name) || PLAIN.has(name) || OTHER.has(name);

export function reportUnknown({ name, position }: Element, reading: DocBookReading): void {
  const at = rangeOf({ position });
  const message = `docbuild does not know the element <${name}>, so only its text is kept`;
  reading.faults.push({ code: "unknown-element", message, at, hint: "check how the result reads" });
}

export function reportNotConverted(
  where: Pick<Block, "position">,
  message: string,
  hint: string,
  reading: DocBookReading,
): void {
  reading.faults.push({ code: "not-converted", message, at: rangeOf(where), hint });
}

export function withAnchors(anchors: Inline[], blocks: Block[]): Block[] {
  if (anchors.length === 0) return blocks;
  const [first, ...rest] = blocks;
  if (first?.type !== "paragraph") return [{ type: "paragraph", children: trimmed(anchors) }, ...blocks];
  return [{ type: "paragraph", children: [...anchors, ...first.children] }, ...rest];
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
  if (name === "cmdsynopsis" || name === "group") {
    const parts = children.filter((child) => !isBlank(child));
    const written = parts.map((part) => codeText(name === "group" ? asAlternative(part) : part, special));
    const words = written.map((word) => (word === "\n" ? word : collapseSpace(word))).filter(Boolean);
    return name === "group" ? asArgument(words.join(" | "), content) : words.join(" ").replaceAll(" \n", "\n ");
  }
  const inner = (JOINTS.has(name) ? withJoints(content) : children).map((child) => codeText(child, special)).join("");
  if (name === "replaceable") return `<${inner}>`;
  if (name === "arg") return asArgument(inner.trim(), content);
  if (name === "optional") return `[${inner}]`;
  if (name === "citerefentry") return roleValue("manpage", collapseSpace(inner));
  if (name === "manvolnum") return `(${inner})`;
  return inner || (attributes.get("href") ?? attributes.get("linkend") ?? attributes.get("fileref") ?? "");
}

/** An argument is optional unless it says otherwise. */
function asArgument(written: string, { attributes }: Element): string {
  const repeated = attributes.get("rep") === "repeat" ? `${written}...` : written;
  const choice = attributes.get("choice");
  return choice === "plain" ? repeated : choice === "req" ? `{${repeated}}` : `[${repeated}]`;
}

/** The brackets of its group already say whether it is needed. */
function asAlternative(part: Content): Content {
  if (typeof part === "string" || part.name !== "arg") return part;
  return { ...part, attributes: new Map([["choice", "plain"], ...part.attributes]) };
}

const JOINTS = new Map([
  ["keycombo", "+"],
  ["menuchoice", " → "],
]);

/** The keys of a combination or the steps through a menu, with a joint wherever the author wrote none. */
function withJoints({ name, attributes, children }: Element): Content[] {
  const joint = attributes.get("action") === "seq" ? " " : (JOINTS.get(name) as string);
  const parts = children.filter((child) => !isBlank(child));
  const hasMark = (part: Content | undefined, edge: RegExp): boolean => typeof part === "string" && edge.test(part);
  return parts.flatMap((part, index) => {
    const [isMarked, endsMarked] = [hasMark(part, /^\s*[-+>→,]/), hasMark(part, /[-+>→,]\s*$/)];
    const needsJoint = index > 0 && !isMarked && !hasMark(parts[index - 1], /[-+>→,]\s*$/);
    const shown = typeof part === "string" && !isMarked && !endsMarked ? part.trim() : part;
    return needsJoint ? [joint, shown] : [shown];
  });
}

/** Any inline element can be a link. */
function urlOf({ name, attributes }: Element): string | undefined {
  const id = name === "footnoteref" ? undefined : attributes.get("linkend");
  return id ? `#${encodeUrlPart(id)}` : (attributes.get("href") ?? attributes.get("url"));
}

/** Links cannot nest, so one that holds another follows its content instead. */
function linked(url: string, content: Inline[], { position }: Element): Inline[] {
  let holdsLink = false;
  walk(content, ({ type }) => {
    holdsLink ||= type === "link" || type === "footnoteReference";
  });
  const bare: Inline = { type: "link", url, position, children: url.startsWith("#") ? [] : [text(url)] };
  if (holdsLink) return [...content, text(" ("), bare, text(")")];
  const children = trimmed(content);
  if (children.length === 0) return [bare];
  const space = (node: Inline | undefined, edge: RegExp): Inline[] =>
    node?.type === "text" && edge.test(node.value) ? [text(" ")] : [];
  return [...space(content[0], /^\s/), { type: "link", url, position, children }, ...space(content.at(-1), /\s$/)];
}

export function inlinesOf(content: readonly Content[], reading: DocBookReading): Inline[] {
  return content.flatMap((item): Inline[] => {
    if (typeof item === "string")
      return [text(item.replace(/[ \t\n]+/g, (space) => (space.includes("\n") ? "\n" : " ")))];
    const inlines = inlineFor(item, reading);
    for (const node of inlines) node.position ??= item.position;
    const url = urlOf(item);
    return item.name === "footnote" ? inlines : [...anchorsOf(item), ...(url ? linked(url, inlines, item) : inlines)];
  });
}

function withoutIds(content: Content): Content {
  if (typeof content === "string") return content;
  const attributes = new Map([...content.attributes].filter(([name]) => name !== "id"));
  return { ...content, attributes, children: content.children.map(withoutIds) };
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
    case "email":
      return linked(`mailto:${textIn(element).trim()}`, inner(), element);
    case "citerefentry":
      return [...anchorsOf(...descendants(element)), { type: "role", name: "manpage", value: codeText(element) }];
    case "optional":
      return [text("["), ...trimmed(inner()), text("]")];
    case "quote":
      return [text("“"), ...trimmed(inner()), text("”")];
    case "keycap":
      return [{ type: "span", isKey: true, children: trimmed(inner()) }];
    case "keycombo":
    case "menuchoice":
      return inlinesOf(withJoints(element), reading);
    case "imagedata":
    case "graphic":
    case "inlinegraphic":
      return [{ type: "image", url: attributes.get("fileref") ?? "", alt: textIn(element).trim() }];
    case "videodata":
    case "audiodata":
      return [text(" "), ...linked(attributes.get("fileref") ?? "", inner(), element), text(" ")];
    case "superscript":
    case "subscript":
      return [text(name === "superscript" ? "^" : "_"), ...inner()];
    case "sbr":
      return [{ type: "break" }, ...inner()];
    case "footnoteref": {
      const identifier = attributes.get("linkend") ?? "";
      const note = reading.notes.find((earlier) => earlier.identifier === identifier);
      if (note) return [{ type: "footnoteReference", identifier, number: note.number }];
      // A footnote of a section that went to another Markdown file is repeated in this one.
      const original = reading.noteElements.get(identifier);
      if (original) return inlineFor({ ...original, children: original.children.map(withoutIds) }, reading);
      const message = `no footnote "${identifier}" comes before this mark in its file, so the mark is left out`;
      reportNotConverted(element, message, "put the <footnote> at its first mark", reading);
      return [];
    }
    case "footnote": {
      const number = ++reading.noteCount;
      const identifier = attributes.get("id") ?? `${reading.notePrefix}${number}`;
      const { position } = element;
      const note: FootnoteDefinition = { type: "footnoteDefinition", identifier, number, children: [], position };
      reading.notes.push(note);
      if (attributes.has("id")) reading.noteElements.set(identifier, element);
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
  if (
    inside.some((inner) => urlOf(inner) || /^(footnote|footnoteref|include|imagedata|inlinegraphic)$/.test(inner.name))
  )
    return inlinesOf(element.children, reading);
  const parts = element.name === "arg" ? [element] : element.children;
  const value = collapseSpace(parts.map((part) => codeText(part)).join(""));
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
    if (node.type === "inlineCode" && (last?.type === "inlineCode" || last?.type === "role"))
      joined[joined.length - 1] = { ...last, value: last.value + node.value };
    else if (node.type !== "text" || last?.type !== "text") joined.push(node);
    // The space that a link had at its end does not part it from a full stop.
    else if (last.value === " " && joined.at(-2)?.type === "link" && /^[.,;:!?)]/.test(node.value))
      joined[joined.length - 1] = node;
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
