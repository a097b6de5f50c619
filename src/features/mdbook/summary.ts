// SUMMARY.md, the outline of an mdBook.

import { isMarkdownName } from "../../core/common/names.js";
import { decodeUrlPart, isAbsoluteUrl } from "../../core/common/url.js";
import type { Fault } from "../../core/diagnostics/collector.js";
import { type Range, rangeOf } from "../../core/diagnostics/lines.js";
import { readMarkdown } from "../../core/markdown/index.js";
import { type Block, blocksIn, type Link, type List, type Node } from "../../core/model/nodes.js";
import { AS_WRITTEN } from "../../core/model/resolution.js";
import { lineOf } from "../../core/model/text.js";
import { walk } from "../../core/model/walk.js";
import { MDBOOK_MARKDOWN } from "./dialect.js";

export interface SummaryEntry {
  label: string;
  /** The chapter's file. Absent for a part, and for a draft chapter. */
  path?: string;
  isPart?: boolean;
  at?: Range;
  children: SummaryEntry[];
}

/** Whether a SUMMARY.md is an outline, and not a page that happens to have that name: it has chapters and no prose. */
export function listsChapters(markdown: string): boolean {
  const blocks = blocksIn(readMarkdown(markdown, MDBOOK_MARKDOWN).tree);
  const isWords = (node: Node): boolean => node.type !== "link" && /\p{L}/u.test(lineOf([node], AS_WRITTEN));
  const opensWithChapter = (block: Block | undefined): boolean => {
    if (block?.type === "list") return block.children.some(({ children }) => children.some(opensWithChapter));
    const [first] = block?.type === "paragraph" ? block.children : [];
    return first?.type === "link" && !isAbsoluteUrl(first.url) && isMarkdownName(first.url);
  };
  const hasProse = blocks.some((block) => block.type === "paragraph" && block.children.some(isWords));
  return !hasProse && blocks.some(opensWithChapter);
}

export function readSummary(blocks: Block[]): { entries: SummaryEntry[]; faults: Fault[] } {
  const faults: Fault[] = [];
  const skip = (node: Node): void => {
    const message = "this is no link to a chapter, so it is left out of the outline";
    const hint = "write [Title](file.md), alone or as an item of a list, or # Title for a part";
    faults.push({ code: "skipped-source", message, at: rangeOf(node), hint });
  };

  const linksIn = (nodes: Node[]): SummaryEntry[] =>
    nodes.flatMap((node) => {
      if (node.type === "link") return [entryFor(node)];
      if (node.type !== "break" && (node.type !== "text" || node.value.trim())) skip(node);
      return [];
    });

  const itemsOf = (list: List): SummaryEntry[] => {
    const items: SummaryEntry[] = [];
    for (const block of list.children.flatMap(({ children }) => children)) {
      if (block.type === "paragraph") items.push(...linksIn(block.children));
      else if (block.type === "list") (items.at(-1)?.children ?? items).push(...itemsOf(block));
      else skip(block);
    }
    return items;
  };

  const entries: SummaryEntry[] = [];
  let part: SummaryEntry | undefined;
  for (const [index, block] of blocks.entries()) {
    if (block.type === "heading" && block.depth === 1) {
      walk(block.children, (node) => {
        if (node.type !== "link") return;
        const message = "the title of a part cannot be a link, so this leads nowhere and adds no chapter";
        const hint = "write the link as an item of the list under the title";
        faults.push({ code: "skipped-source", message, at: rangeOf(node), hint });
      });
      // A heading at the very start is the title of the summary, not a part.
      if (index === 0) continue;
      part = { label: lineOf(block.children, AS_WRITTEN), isPart: true, children: [] };
      entries.push(part);
    } else if (block.type === "list") (part?.children ?? entries).push(...itemsOf(block));
    // A `---` right under a link turns it into a heading, so headings are searched for links too.
    else if (block.type === "paragraph" || block.type === "heading") entries.push(...linksIn(block.children));
    else if (block.type !== "thematicBreak") skip(block);
  }
  return { entries: entries.filter(({ isPart, children }) => !isPart || children.length > 0), faults };
}

const entryFor = (link: Link): SummaryEntry => ({
  label: lineOf(link.children, AS_WRITTEN),
  path: decodeUrlPart(link.url) || undefined,
  at: rangeOf(link),
  children: [],
});
