import { chooseFrom, didYouMean } from "../../diagnostics/suggest.js";
import {
  ADMONITIONS,
  type Admonition,
  type AdmonitionKind,
  anchor,
  type Block,
  type Div,
  type Exhibit,
  type Inline,
  isOneOf,
  paragraph,
  text,
} from "../../tree/nodes.js";
import { capitalised, lineOf } from "../../tree/text.js";
import type { Reading } from "./reading.js";
import type { Directive } from "./rules/directive.js";
import type { OpenDiv } from "./rules/div.js";

export type DivNode = Admonition | Exhibit | Div;

const CLASSES = [...ADMONITIONS, "example", "figure"];

/** MyST's other admonitions, each shown like the closest of ours. */
const MYST_ADMONITIONS = new Map<string, AdmonitionKind>([
  ["attention", "important"],
  ["danger", "caution"],
  ["error", "caution"],
  ["hint", "tip"],
  ["seealso", "note"],
]);

const MYST_BLOCKS = new Map<string, Div["look"]>([
  ["dropdown", "folded"],
  ["toggle", "folded"],
  ["card", "card"],
  ["grid-item-card", "card"],
  ["tab-item", "card"],
  ["grid", "grid"],
  ["grid-item", undefined],
  ["tab-set", undefined],
  ["container", undefined],
  ["div", undefined],
]);

/** The node that a fence opens. `argument` is what follows a directive's name. */
export function nodeForDiv(div: OpenDiv, argument: Inline[], reading: Reading): DivNode {
  const { id, at, classes, directive } = div;
  if (directive) return nodeForDirective(directive, argument, div, reading);
  for (const name of classes.filter((name) => name !== "title" && !CLASSES.includes(name))) {
    const message = `there is no kind of div "${name}", so its content is shown plainly`;
    reading.fault("unknown-class", message, at, chooseFrom(name, CLASSES));
  }
  const kind = classes.find((name) => CLASSES.includes(name)) ?? "";
  if (isOneOf(ADMONITIONS, kind)) return { type: "admonition", kind, id, at, children: [] };
  if (kind === "example" || kind === "figure") return { type: kind, id, at, children: [] };
  return { type: "div", id, at, children: [] };
}

function nodeForDirective(
  { name, options, ...written }: Directive,
  argument: Inline[],
  { at }: OpenDiv,
  reading: Reading,
): DivNode {
  const id = options.get("name");
  const caption = argument.length > 0 ? argument : undefined;
  const opening = caption ? [paragraph(...caption)] : [];
  if (isOneOf(ADMONITIONS, name)) return { type: "admonition", kind: name, id, at, children: opening };
  const kind = MYST_ADMONITIONS.get(name);
  if (kind) {
    const title = name === "seealso" ? "See also" : capitalised(name);
    return { type: "admonition", kind, id, at, caption: [text(title)], children: opening };
  }
  if (name === "admonition") {
    const kind = ADMONITIONS.find((kind) => options.get("class")?.includes(kind)) ?? "note";
    return { type: "admonition", kind, id, at, caption, children: [] };
  }
  if (name === "image" || name === "figure") {
    const image: Inline = { type: "image", url: written.argument, alt: options.get("alt") ?? "", at };
    const url = options.get("target");
    return {
      type: name === "image" ? "div" : "figure",
      id,
      at,
      children: [paragraph(url ? { type: "link", url, at, children: [image] } : image)],
    };
  }
  if (!MYST_BLOCKS.has(name)) {
    const hint = didYouMean(name, [...ADMONITIONS, ...MYST_BLOCKS.keys(), "code-block", "toctree"]);
    const message = `there is no directive {${name}}, so its content is shown plainly`;
    reading.fault("unknown-directive", message, at, hint ?? "use one that docbuild knows, such as {note}");
    return { type: "div", id, at, caption, children: [] };
  }
  const look = MYST_BLOCKS.get(name);
  // The argument of a grid or a container is a layout, not a title.
  if (look === undefined || look === "grid") return { type: "div", look, id, at, children: [] };
  const url = options.get("link");
  const reference = (["ref", "doc"] as const).find((type) => type === options.get("link-type"));
  const linked: Inline[] | undefined = url ? [{ type: "link", url, reference, at, children: argument }] : caption;
  return { type: "div", look, id, at, caption: linked, children: [] };
}

export const isExhibit = (node: { type: string } | undefined): node is Exhibit =>
  node?.type === "example" || node?.type === "figure";

/** In the pandoc era, a title was a div with one bold paragraph that repeated the word "Example:". */
export function captionFromTitleDiv({ id, at, children }: DivNode): Inline[] | undefined {
  const [first]: Block[] = children;
  if (children.length !== 1 || first?.type !== "paragraph") return undefined;
  const [only] = first.children;
  const [start, ...rest] = first.children.length === 1 && only?.type === "strong" ? only.children : first.children;
  if (!start) return undefined;
  const opening = start.type === "text" ? text(start.value.replace(/^(Example|Figure):\s*/, "")) : start;
  return [...(id ? [anchor(id, at)] : []), ...(lineOf([opening]) ? [opening] : []), ...rest];
}
