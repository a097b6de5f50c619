import { basename, extname } from "node:path";
import type { Diagnostics } from "../diagnostics/collector.js";
import { rangeOf } from "../diagnostics/lines.js";
import type { Origin } from "../diagnostics/origin.js";
import { addSection, type Section } from "../model/book.js";
import { type Block, type Heading, type Include, type Node, type Toctree, text } from "../model/nodes.js";
import { AS_WRITTEN } from "../model/resolution.js";
import { lineOf } from "../model/text.js";
import { type AnyNode, walk } from "../model/walk.js";
import type { MarkdownFile } from "./texts.js";

interface PendingInclude {
  block: Include | Toctree;
  section: Section;
}

/**
 * Fills the section `top` from a file: the first heading is its title, and the others open subsections. Yields each
 * include, for the caller to expand. With `idPrefix`, headings without an id get a numbered one.
 */
export function* outline(
  file: MarkdownFile,
  top: Section,
  diagnostics: Diagnostics,
  idPrefix?: string,
): Generator<PendingInclude> {
  const { origin, conventions } = file;
  const isStrict = !conventions.isStandalone;
  const blocks = withNumberedHeadings(isStrict ? file.blocks : withTitleFirst(file.blocks), idPrefix);
  const { depth: titleDepth, rest } = takeTitle({ ...file, blocks }, top, diagnostics);
  const open = [{ section: top, depth: titleDepth }];
  const notes: Block[] = [];
  for (const block of rest) {
    if (block.type === "include" && CHAPTER_KINDS.test(block.words[0] ?? "")) closeIncluded(open, block, origin);
    const { section: current, depth } = open.at(-1) as (typeof open)[number];
    if (block.type === "footnotes") notes.push(block);
    else if (isInclude(block)) yield { block, section: current };
    else if (block.type !== "heading") {
      const includes: (Include | Toctree)[] = [];
      current.content.push(withoutIncludes(block, includes));
      for (const include of includes) yield { block: include, section: current };
    } else {
      if (isStrict) checkLevel(block, depth, origin, diagnostics);
      while (open.length > 1 && (open.at(-1)?.depth as number) >= block.depth) open.pop();
      const { id, children: title, typed, slug, position } = block;
      const section = addSection(open.at(-1)?.section as Section, {
        kind: "section",
        id,
        title,
        typed,
        slug,
        position,
      });
      open.push({ section, depth: block.depth });
    }
  }
  top.content.push(...notes);
}

const CHAPTER_KINDS = /^(part|chapter|preface|appendix)/;

/** Closes the sections that an included text left open. The chapters after a README are no part of its last section. */
function closeIncluded(open: { section: Section }[], block: Include, origin: Origin): void {
  const fileOf = (node: Include | Section): string => origin.locate(rangeOf(node)).file;
  while (open.length > 1 && fileOf(open.at(-1)?.section as Section) !== fileOf(block)) open.pop();
}

function checkLevel(heading: Heading, depthAbove: number, origin: Origin, diagnostics: Diagnostics): void {
  if (heading.depth === 1) {
    const message = "a file has one # heading, so this one is a section under it";
    const hint = "write ## here, or move what follows into a file of its own";
    diagnostics.report("extra-title", message, origin.locate(rangeOf(heading)), hint);
  } else if (heading.depth > depthAbove + 1) {
    const message = `this heading skips from level ${depthAbove} to level ${heading.depth}`;
    const hint = `write ${"#".repeat(depthAbove + 1)} here`;
    diagnostics.report("skipped-heading-level", message, origin.locate(rangeOf(heading)), hint);
  }
}

function takeTitle(file: MarkdownFile, top: Section, diagnostics: Diagnostics): { depth: number; rest: Block[] } {
  const { blocks, origin, title, conventions } = file;
  const isStrict = !conventions.isStandalone;
  const index = blocks.findIndex((block) => block.type === "heading");
  const first = blocks[index] as Heading | undefined;
  // Of several equal subheadings, the first says no more about a page than the others do.
  const isOneOfMany =
    !isStrict &&
    top.kind !== "book" &&
    !(title ?? top.label) &&
    blocks.some((block) => block.type === "heading" && block !== first && block.depth <= (first?.depth ?? 0));
  // A logo or a line of badges may stand above the title.
  const isTitle =
    first &&
    (first.depth === 1
      ? index <= 3 && (isStrict || !opensFirstOfSeveral(blocks, index))
      : index === 0 && !isOneOfMany && (!title || title === lineOf(first.children, AS_WRITTEN)));
  top.label ??= title;
  top.description = file.description;
  top.keywords = file.keywords;
  if (!isTitle) {
    top.title = [text(title ?? top.label ?? basename(origin.file, extname(origin.file)))];
    if (isStrict && !title) {
      const message = blocks.length === 0 ? "this file is empty" : "this file does not start with a # heading";
      diagnostics.report("missing-title", message, origin.locate(), "start it with a line such as: # Title {#some-id}");
    }
    return { depth: 1, rest: blocks };
  }
  if (isStrict && first.depth > 1) {
    const message = "a file's first heading should be of level 1";
    diagnostics.report("missing-title", message, origin.locate(rangeOf(first)), "write # here");
  }
  top.id = first.id;
  top.title = first.children;
  top.typed = first.typed;
  top.slug = first.slug;
  top.position = first.position;
  const next = blocks[index + 1];
  const hasSubtitle = top.kind === "book" && isStrict && next?.type === "heading" && next.depth === 2 && !next.id;
  if (hasSubtitle) top.subtitle = next.children;
  return { depth: first.depth, rest: blocks.toSpliced(index, hasSubtitle ? 2 : 1) };
}

/**
 * Whether the heading at `index` follows introductory text and has later `#` siblings, which makes it a section and not
 * the title.
 */
function opensFirstOfSeveral(blocks: Block[], index: number): boolean {
  let hasIntroduction = false;
  walk(blocks.slice(0, index), (node) => {
    hasIntroduction ||= node.type === "text" && /\p{L}/u.test(node.value);
    return node.type !== "link";
  });
  return hasIntroduction && blocks.slice(index + 1).some((block) => block.type === "heading" && block.depth === 1);
}

/** Moves a title out of a leading `<div>`, where many READMEs centre it. */
function withTitleFirst(blocks: Block[]): Block[] {
  const [first] = blocks;
  if (first?.type !== "htmlElement" || first.tagName !== "div") return blocks;
  const title = first.children.find((child) => child.type === "heading" && child.depth === 1) as Heading | undefined;
  if (!title) return blocks;
  return [title, { ...first, children: first.children.filter((child) => child !== title) }, ...blocks.slice(1)];
}

/**
 * Gives headings without an id one for `auto-id-prefix`: `PREFIX-1`, `PREFIX-1.1` and so on. Headings with ids are
 * counted too.
 */
function withNumberedHeadings(blocks: Block[], prefix: string | undefined): Block[] {
  if (!prefix) return blocks;
  let place: number[] = [];
  return blocks.map((block) => {
    if (block.type !== "heading") return block;
    place = Array.from(
      { length: block.depth },
      (_, level) => (place[level] ?? 0) + (level === block.depth - 1 ? 1 : 0),
    );
    return { ...block, id: block.id ?? `${prefix}-${place.join(".")}` };
  });
}

const isInclude = (node: Node): node is Include | Toctree => node.type === "include" || node.type === "toctree";

function holdsInclude(node: Node): boolean {
  if (node.type === "paragraph" || node.type === "table") return false;
  return (node as AnyNode).children?.some((child) => isInclude(child) || holdsInclude(child)) ?? false;
}

/**
 * Moves the includes inside a list or a div to `found`. They are expanded after the block, since only sections can hold
 * sections.
 */
function withoutIncludes<Kind extends Node>(node: Kind, found: (Include | Toctree)[]): Kind {
  if (!holdsInclude(node)) return node;
  const kept: Node[] = [];
  for (const child of (node as AnyNode).children ?? []) {
    if (isInclude(child)) found.push(child);
    else kept.push(withoutIncludes(child, found));
  }
  return { ...node, children: kept };
}
