import { isOneOf } from "../common/strings.js";
import { chooseFrom, didYouMean } from "../diagnostics/suggest.js";
import {
  ADMONITIONS,
  type AdmonitionKind,
  anchor,
  type Block,
  type Caption,
  type Captioned,
  captionOf,
  type Div,
  type Heading,
  type Inline,
  type Node,
  paragraph,
  phrase,
  text,
} from "../model/nodes.js";
import { AS_WRITTEN } from "../model/resolution.js";
import { lineOf } from "../model/text.js";
import { fillPositions, spanning } from "../model/walk.js";
import type { Words } from "../model/words.js";
import type { ParseContext } from "./reading.js";
import type { Directive, OpenDiv } from "./rules/fenced.js";

const CLASSES = [...ADMONITIONS, "example", "figure", "tabs"];

/** MyST's other admonitions, each shown like the closest of ours. */
const MYST_ADMONITIONS = new Map<string, [kind: AdmonitionKind, title: keyof Words]>([
  ["attention", ["important", "attention"]],
  ["danger", ["caution", "danger"]],
  ["error", ["caution", "error"]],
  ["hint", ["tip", "hint"]],
  ["seealso", ["note", "seeAlso"]],
]);

const MYST_BLOCKS = new Map<string, Div["look"]>([
  ["dropdown", "folded"],
  ["toggle", "folded"],
  ["card", "card"],
  ["grid-item-card", "card"],
  ["tab-item", "tab"],
  ["grid", "grid"],
  ["grid-item", undefined],
  ["tab-set", "tabs"],
  ["container", undefined],
  ["div", undefined],
]);

/** Whether a directive with this name holds Markdown that docbuild knows how to show. */
export const isContainerDirective = (name: string): boolean =>
  isOneOf([...ADMONITIONS, "admonition", "image", "figure", "list-table"], name) ||
  MYST_ADMONITIONS.has(name) ||
  MYST_BLOCKS.has(name);

/** The node that a fence opens. `argument` is what follows a directive's name. */
export function nodeForDiv(div: OpenDiv, argument: Inline[], context: ParseContext): Captioned {
  const { directive, at } = div;
  const node = directive ? nodeForDirective(directive, argument) : nodeForClasses(div);
  fillPositions([node], context.lines.positionOf(at));
  for (const name of node.classes ?? []) {
    if (directive) {
      const hint = didYouMean(name, [...ADMONITIONS, ...MYST_BLOCKS.keys(), "code-block", "toctree"]);
      const message = `there is no directive {${name}}, so its content is shown plainly`;
      context.fault("unknown-directive", message, at, hint ?? "use one that docbuild knows, such as {note}", node);
    } else {
      const message = `there is no kind of div "${name}", so its content is shown plainly`;
      context.fault("unknown-class", message, at, chooseFrom(name, CLASSES), node);
    }
  }
  return node;
}

function nodeForClasses({ id, classes }: OpenDiv): Captioned {
  const unknown = classes.filter((name) => name !== "title" && !CLASSES.includes(name));
  const common = { id, classes: unknown.length > 0 ? unknown : undefined, children: [] };
  const kind = classes.find((name) => CLASSES.includes(name)) ?? "";
  if (isOneOf(ADMONITIONS, kind)) return { type: "admonition", kind, ...common };
  if (kind === "tabs") return { type: "div", look: "tabs", ...common };
  return { type: kind === "example" || kind === "figure" ? kind : "div", ...common };
}

function nodeForDirective({ name, options, ...written }: Directive, argument: Inline[]): Captioned {
  const id = options.get("name");
  const caption = captionOf(argument.length > 0 ? argument : undefined);
  const opening: Block[] = argument.length > 0 ? [{ type: "paragraph", children: argument }] : [];
  if (isOneOf(ADMONITIONS, name)) return { type: "admonition", kind: name, id, children: opening };
  const [kind, title] = MYST_ADMONITIONS.get(name) ?? [];
  if (kind && title) return { type: "admonition", kind, id, children: [...captionOf([phrase(title)]), ...opening] };
  if (name === "admonition") {
    const kind = ADMONITIONS.find((kind) => options.get("class")?.includes(kind)) ?? "note";
    return { type: "admonition", kind, id, children: caption };
  }
  if (name === "image" || name === "figure") {
    const image: Inline = { type: "image", url: written.argument, alt: options.get("alt") ?? "" };
    const url = options.get("target");
    const children = [paragraph(url ? { type: "link", url, children: [image] } : image)];
    return { type: name === "image" ? "div" : "figure", id, children };
  }
  if (name === "list-table") return { type: "div", id, children: caption };
  if (!MYST_BLOCKS.has(name)) {
    // The argument of `{versionadded}` and the like is only a number, so the caption also shows the directive's name.
    const isAboutVersion = /^(deprecated|version\w+)$/.test(name);
    const children = isAboutVersion ? captionOf([text(`${name} `), ...argument]) : caption;
    return { type: "div", id, classes: [name], children };
  }
  const look = MYST_BLOCKS.get(name);
  // The argument of a grid or a container is a layout, not a title.
  if (look === undefined || look === "grid" || look === "tabs") return { type: "div", look, id, children: [] };
  if (look === "tab") {
    const children = captionOf(argument.length > 0 ? argument : [phrase("untitled")]);
    return { type: "div", look, id, sync: options.get("sync"), isSelected: options.has("selected"), children };
  }
  if (look === "folded" && options.has("open")) return { type: "div", look, id, isOpen: true, children: caption };
  const url = options.get("link");
  const reference = (["ref", "doc"] as const).find((type) => type === options.get("link-type"));
  const children = url ? captionOf([{ type: "link", url, reference, children: argument }]) : caption;
  return { type: "div", look, id, children };
}

/** In MyST's figure, the paragraph after the image is the caption. */
export function withFigureCaption(children: Node[]): Node[] {
  const [image, next, ...legend] = children;
  if (image?.type !== "paragraph" || next?.type !== "paragraph") return children;
  return [{ ...next, type: "caption" }, image, ...legend];
}

/** Turns a `.title` div of pandoc-era manuals into a caption, without its bold and its leading "Example:". */
export function captionFromTitleDiv({ id, position, children }: Div): Caption | undefined {
  const [first] = children;
  if (children.length !== 1 || first?.type !== "paragraph") return undefined;
  const [only] = first.children;
  const [start, ...rest] = first.children.length === 1 && only?.type === "strong" ? only.children : first.children;
  if (!start) return undefined;
  const opening = start.type === "text" ? { ...start, value: start.value.replace(/^(Example|Figure):\s*/, "") } : start;
  const title = [...(id ? [anchor(id, position)] : []), ...(lineOf([opening], AS_WRITTEN) ? [opening] : []), ...rest];
  return { type: "caption", children: title, position };
}

/**
 * Splits `::: {.tabs}` into a tab at each heading no deeper than the first. Labels stay headings, so they keep ids.
 * Content before the first heading stays above the tabs.
 */
export function tabsAtHeadings(children: Node[]): Node[] {
  const first = children.find((child): child is Heading => child.type === "heading");
  const result: Node[] = [];
  let tab: Div | undefined;
  for (const child of children) {
    if (first && child.type === "heading" && child.depth <= first.depth) {
      tab = { type: "div", look: "tab", children: [] };
      result.push(tab);
    }
    ((tab?.children ?? result) as Node[]).push(child);
    if (tab) tab.position = spanning(tab.children);
  }
  return result;
}
