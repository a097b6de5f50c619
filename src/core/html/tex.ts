// TeX to MathML. Only the elements and attributes that are listed here come through, whatever the library makes.

import type { Element, ElementContent, Properties } from "hast";
import { LIMITS } from "../common/limits.js";
import { memoize } from "../common/memoize.js";
import { loadBundle } from "../host/bundles.js";
import type { Formula } from "../model/nodes.js";

type Temml = typeof import("temml").default;

/** A node of Temml's tree: an element, a text, a reference, or a fragment that only has children. */
interface TemmlNode {
  type?: string;
  text?: string;
  href?: string;
  attributes?: Record<string, unknown>;
  classes?: string[];
  style?: Record<string, unknown>;
  children?: TemmlNode[];
}

export type Typeset = { mathml: Element; fault?: undefined } | { mathml?: undefined; fault: string };

const ELEMENT =
  /^m(ath|i|n|o|s|text|space|row|frac|sqrt|root|style|padded|phantom|enclose|sub|sup|subsup|under|over|underover|multiscripts|prescripts|table|tr|td)$|^none$/;
const ATTRIBUTE =
  /^(accent(under)?|columnalign|depth|display(style)?|fence|form|height|largeop|line(break|thickness)|[lr]space|math(background|color|size|variant)|(max|min)size|movablelimits|notation|rowspacing|scriptlevel|separator|stretchy|symmetric|voffset|width|xmlns)$/;

/** A strict Content Security Policy forbids inline styles, so each that matters maps to a class in maths.css. */
const STYLE_CLASSES: [declaration: RegExp, name: string][] = [
  [/^border-(top|bottom|left|right):.*(solid|dashed|double).*/, "$1-$2"],
  [/^border:.*/, "boxed"],
  [/^padding:(3pt|0\.3em)$/, "padded"],
  [/^padding:0$/, "flush"],
  [/^padding-(top|bottom|left|right):0(em|pt)?$/, "flush-$1"],
  [/^padding-left:1em$/, "apart"],
  [/^margin-left:-.*/, "back"],
  [/^font-(?:weight|style):(bold|italic)$/, "$1"],
  [/^text-align:left$/, "left"],
  [/^width:100%$/, "full"],
  [/^transform:scaleX\(-1\)$/, "mirrored"],
];

/** Converts a formula to MathML, or says why it cannot. The result is cached, so callers must not change it. */
export const typeset = memoize(convert);

function convert(formula: Formula): Typeset {
  const { value } = formula;
  if (value.length > LIMITS.formulaLength) return { fault: `it has more than ${LIMITS.formulaLength} characters` };
  const temml = loadBundle<{ default: Temml }>("rare/temml").default;
  const displayMode = formula.type === "math" || Boolean(formula.isDisplay);
  try {
    const tree = temml.__renderToMathMLTree(value, { displayMode, throwOnError: true, xml: true, wrap: "tex" });
    const room = { elements: LIMITS.formulaGrowth * (value.length + 10) };
    const [mathml] = hastOf(tree, room) as [Element];
    mathml.properties.alttext = value;
    return { mathml };
  } catch (error) {
    if (error instanceof RangeError) return { fault: "it nests too deeply" };
    return { fault: (error as Error).message.replace(/ at (position \d+|end of input):.*/s, "").trim() };
  }
}

function hastOf(node: TemmlNode, room: { elements: number }): ElementContent[] {
  const { type = "", text, href } = node;
  if (--room.elements < 0) throw new Error("its macros make it too large");
  if (text !== undefined) return [{ type: "text", value: text }];
  // \ref would be a link, and empty until a script fills it.
  if (href !== undefined) return hastOf({ type: "mtext", children: [{ text: `(${href.slice(1)})` }] }, room);
  const children = (node.children ?? []).flatMap((child) => hastOf(child, room));
  return ELEMENT.test(type) ? [{ type: "element", tagName: type, properties: propertiesOf(node), children }] : children;
}

function propertiesOf({ attributes = {}, classes = [], style = {}, children = [] }: TemmlNode): Properties {
  const properties: Properties = {};
  for (const [name, value] of Object.entries(attributes)) if (ATTRIBUTE.test(name)) properties[name] = String(value);
  if (style.color) properties.mathcolor = String(style.color);
  const depth = style.mathDepth ?? style["math-depth"];
  if (depth !== undefined) properties.scriptlevel = String(depth);
  const declarations = [
    ...Object.entries(style).map(([name, value]) => `${name.replace(/[A-Z]/g, "-$&").toLowerCase()}:${value}`),
    ...String(attributes.style ?? "")
      .replaceAll(": ", ":")
      .split(";"),
  ];
  const className = [
    ...classes.filter(Boolean),
    // An equation's number is an HTML span, which is dropped, so its parent takes the class.
    ...children.flatMap((child) => (!child.type && child.classes?.includes("tml-eqn") ? "tml-eqn" : [])),
    ...declarations.flatMap(classFor),
  ];
  return className.length > 0 ? { ...properties, className } : properties;
}

function classFor(declaration: string): string[] {
  const [pattern, name = ""] = STYLE_CLASSES.find(([pattern]) => pattern.test(declaration)) ?? [];
  return pattern ? [`tml-${declaration.replace(pattern, name)}`] : [];
}
