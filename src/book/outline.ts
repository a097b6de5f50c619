import { basename, extname } from "node:path";
import type { Diagnostics } from "../diagnostics/collector.js";
import { type Block, type Heading, type Include, type Node, type Toctree, text } from "../tree/nodes.js";
import { lineOf } from "../tree/text.js";
import { walk } from "../tree/walk.js";
import { addSection, type Section } from "./model.js";
import type { MarkdownFile } from "./sources.js";

export interface Outlining {
  diagnostics: Diagnostics;
  /** Any heading structure is fine. */
  isLoose: boolean;
  /** Headings without an id get this, and their place in the file. */
  idPrefix?: string;
  expand(block: Include | Toctree, section: Section): void;
}

/** Fills `top` with a file: its first heading is the title, and the others open sections. */
export function outline(file: MarkdownFile, top: Section, outlining: Outlining): void {
  const { diagnostics, isLoose, idPrefix } = outlining;
  const { origin } = file;
  if (isLoose) hoistTitle(file.blocks);
  if (idPrefix) numberHeadings(file.blocks, idPrefix);
  const { depth: titleDepth, rest } = takeTitle(file, top, outlining);
  const open = [{ section: top, depth: titleDepth }];
  const notes: Block[] = [];
  for (const block of rest) {
    const { section: current, depth } = open.at(-1) as (typeof open)[number];
    if (block.type === "footnotes") notes.push(block);
    else if (block.type === "include" || block.type === "toctree") outlining.expand(block, current);
    else if (block.type !== "heading") {
      current.content.push(block);
      for (const include of takeIncludes(block)) outlining.expand(include, current);
    } else {
      if (!isLoose && block.depth === 1) {
        const hint = "write ## here, or move what follows into a file of its own";
        diagnostics.report(
          "extra-title",
          "a file has one # heading, so this one is a section under it",
          origin.locate(block.at),
          hint,
        );
      } else if (!isLoose && block.depth > depth + 1) {
        const message = `this heading skips from level ${depth} to level ${block.depth}`;
        diagnostics.report(
          "skipped-heading-level",
          message,
          origin.locate(block.at),
          `write ${"#".repeat(depth + 1)} here`,
        );
      }
      while (open.length > 1 && (open.at(-1)?.depth as number) >= block.depth) open.pop();
      const parent = open.at(-1)?.section as Section;
      const section = addSection(parent, { kind: "section", id: block.id ?? "", title: block.children, at: block.at });
      open.push({ section, depth: block.depth });
    }
  }
  top.content.push(...notes);
}

function takeTitle(
  { blocks, origin, title }: MarkdownFile,
  top: Section,
  outlining: Outlining,
): { depth: number; rest: Block[] } {
  const { diagnostics, isLoose } = outlining;
  const index = blocks.findIndex((block) => block.type === "heading");
  const first = blocks[index] as Heading | undefined;
  // A logo or a line of badges may stand above the title.
  const isTitle =
    first &&
    (first.depth === 1
      ? index <= 3 && !(isLoose && opensFirstOfSeveral(blocks, index))
      : index === 0 && (!title || title === lineOf(first.children)));
  top.label ??= title;
  if (!isTitle) {
    top.title = [text(title ?? top.label ?? basename(origin.file, extname(origin.file)))];
    if (!isLoose && !title) {
      const message = blocks.length === 0 ? "this file is empty" : "this file does not start with a # heading";
      diagnostics.report("missing-title", message, origin.locate(), "start it with a line such as: # Title {#some-id}");
    }
    return { depth: 1, rest: blocks };
  }
  if (!isLoose && first.depth > 1) {
    diagnostics.report(
      "missing-title",
      "a file's first heading should be of level 1",
      origin.locate(first.at),
      "write # here",
    );
  }
  top.id = first.id ?? "";
  top.title = first.children;
  top.at = first.at;
  const next = blocks[index + 1];
  const hasSubtitle = top.kind === "book" && !isLoose && next?.type === "heading" && next.depth === 2 && !next.id;
  if (hasSubtitle) top.subtitle = next.children;
  return { depth: first.depth, rest: blocks.toSpliced(index, hasSubtitle ? 2 : 1) };
}

/** After an introduction, the first of several `#` headings is a section like the others. */
function opensFirstOfSeveral(blocks: Block[], index: number): boolean {
  let hasIntroduction = false;
  walk(blocks.slice(0, index), (node) => {
    hasIntroduction ||= node.type === "text" && /\p{L}/u.test(node.value);
    return node.type !== "link";
  });
  return hasIntroduction && blocks.slice(index + 1).some((block) => block.type === "heading" && block.depth === 1);
}

/** Many a README has its title inside a centred `<div>`. */
function hoistTitle(blocks: Block[]): void {
  const [first] = blocks;
  if (first?.type !== "htmlElement" || first.tagName !== "div") return;
  const index = first.children.findIndex((child) => child.type === "heading" && child.depth === 1);
  if (index >= 0) blocks.unshift(...(first.children.splice(index, 1) as Block[]));
}

/** `auto-id-prefix`: `1`, `1.1`, `1.2`, counting the headings that have ids too. */
function numberHeadings(blocks: Block[], prefix: string): void {
  let place: number[] = [];
  for (const block of blocks) {
    if (block.type !== "heading") continue;
    place = Array.from(
      { length: block.depth },
      (_, level) => (place[level] ?? 0) + (level === block.depth - 1 ? 1 : 0),
    );
    block.id ??= `${prefix}-${place.join(".")}`;
  }
}

/** An include inside a list or a div takes effect right after it, since only sections can hold sections. */
function takeIncludes(node: Node): (Include | Toctree)[] {
  if (!("children" in node) || node.type === "paragraph" || node.type === "table") return [];
  const isInclude = (child: Node): child is Include | Toctree => child.type === "include" || child.type === "toctree";
  const parent: { children: Node[] } = node;
  const found = parent.children.flatMap((child) => (isInclude(child) ? [child] : takeIncludes(child)));
  if (found.length > 0) parent.children = parent.children.filter((child) => !isInclude(child));
  return found;
}
