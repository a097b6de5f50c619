import type * as mdast from "mdast";
import { gfmStrikethroughToMarkdown } from "mdast-util-gfm-strikethrough";
import { gfmTableToMarkdown } from "mdast-util-gfm-table";
import { type Handle, type Options, toMarkdown, type Unsafe } from "mdast-util-to-markdown";
import type { Block } from "../../core/model/nodes.js";
import type { Resolution } from "../../core/model/resolution.js";
import { writeOrdinary } from "./ordinary.js";
import {
  type Bracketed,
  type DefinitionItem,
  type Fenced,
  type Flavour,
  MdastMaker,
  type Verbatim,
} from "./to-mdast.js";

type Flow = Parameters<Parameters<Handle>[2]["containerFlow"]>[0];

const hanging = (mark: string, width: number, content: string): string =>
  mark + content.replace(/\n(?=.)/g, `\n${" ".repeat(width)}`);

const verbatim: Handle = ({ value }: Verbatim) => value;

const HANDLERS: Record<string, Handle> = {
  verbatim,
  bracketed: Object.assign<Handle, { peek: Handle }>(
    (node: Bracketed, _, state, info) =>
      `[${state.containerPhrasing(node as unknown as mdast.Paragraph, { ...info, before: "[", after: "]" })}]{${node.attributes}}`,
    { peek: () => "[" },
  ),
  fenced(node: Fenced, _, state, info) {
    const content = state.containerFlow(node as unknown as Flow, info);
    const fence = ":".repeat(
      Array.from(content.matchAll(/^\s*(:{3,})/gm)).reduce(
        (most, [, colons = ""]) => Math.max(most, colons.length + 1),
        3,
      ),
    );
    return `${fence} {${node.attributes}}\n${content}\n${fence}`;
  },
  definitionItem: (node: DefinitionItem, _, state, info) =>
    hanging(": ", 2, state.containerFlow(node as unknown as Flow, info)).trimEnd(),
  footnoteReference: ({ identifier }: mdast.FootnoteReference) => `[^${identifier}]`,
  footnoteDefinition(node: mdast.FootnoteDefinition, _, state, info) {
    // Start a list on the line after the label, since parsers disagree on its indentation otherwise.
    const gap = node.children[0]?.type === "list" ? "\n" : " ";
    return hanging(`[^${node.identifier}]:`, 4, gap + state.containerFlow(node, info));
  },
};

const inText = (patterns: Unsafe[]): Unsafe[] =>
  patterns.map((pattern) => ({
    inConstruct: "phrasing",
    notInConstruct: ["autolink", "destinationLiteral", "destinationRaw"],
    ...pattern,
  }));

/** What our dialect would take for markup, or change for the sake of typography. */
const DIALECT_UNSAFE: Unsafe[] = [
  { character: ":", atBreak: true, after: "[\\s:]" },
  ...inText([
    { character: "{", after: " ?[#.]|\\w+\\}`" },
    // The patterns use lookaheads, since the serialiser drops an escape with an `after` when the next character is
    // escaped too.
    { character: "-", before: "-(?=-(?:[^A-Za-z]|$))" },
    { character: "-", before: "\\+" },
    { character: "-", before: "\\S-" },
    { character: ".", before: "(?:^|[^.])\\.(?=\\.(?:[^.]|$))" },
    { character: "(", after: "(?:[cCrR]|[tT][mM])\\)" },
    { character: ",", before: "," },
    { character: ":", before: "::" },
    { character: "=", before: "\\)" },
  ]),
];

const OPTIONS: Options = {
  bullet: "-",
  rule: "-",
  handlers: HANDLERS as Options["handlers"],
  extensions: [gfmTableToMarkdown({ tablePipeAlign: false }), gfmStrikethroughToMarkdown()],
  // Put no blank line between a term and its definition.
  join: [
    (left, right) =>
      left.type === "paragraph" && (right as mdast.RootContent).type === "definitionItem" ? 0 : undefined,
  ],
};

/** Writes blocks as Markdown, without a final line break. */
export function writeMarkdown(blocks: readonly Block[], flavour: Flavour, resolution: Resolution, level = 0): string {
  const plain = flavour === "dialect" ? undefined : writeOrdinary(blocks, resolution);
  if (plain !== undefined) return plain;
  const children = new MdastMaker(flavour, resolution, level).blocks(blocks);
  return toMarkdown(
    { type: "root", children },
    flavour === "dialect" ? { ...OPTIONS, unsafe: DIALECT_UNSAFE } : OPTIONS,
  ).trimEnd();
}
